// A barrel that follows its folder: see locales/index.ts.
import { de, enGb, fr, ptBr } from './locales/index.ts';

for (const { greeting, farewell } of [de, enGb, fr, ptBr]) console.log(`${greeting}, ${farewell}`);
