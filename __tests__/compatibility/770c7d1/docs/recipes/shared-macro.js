import 'idents.macro';
import { flags } from './flags.js';

flags.export('read', 'write');
