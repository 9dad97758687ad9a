import { each } from 'idents.macro';
import ports from './ports.json';

const [service, port] = each(Object.entries(ports));

export enum Port {
  $Service$ = port,
}
