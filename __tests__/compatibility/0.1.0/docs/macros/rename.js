import { rename, renamed } from 'idents.macro';
rename({ name: ['create', 'http client'] });
export function create() {}

renamed({ name: 'create http client', case: 'camel' })();
