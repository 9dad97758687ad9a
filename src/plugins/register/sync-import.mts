// Requiring this makes Node set up its loader for the imports of a required module. See required-imports.ts.
import 'node:fs';
