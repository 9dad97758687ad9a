import type { Macro } from '../macro.js';
import { board } from './board.js';
import { defineMacro } from './define-macro.js';
import { doc } from './doc.js';
import { each } from './each.js';
import { env } from './env.js';
import { files } from './files.js';
import { fold } from './fold.js';
import { gensym } from './gensym.js';
import { ident } from './ident.js';
import { inline } from './inline.js';
import { membersOf } from './members-of.js';
import { paste } from './paste.js';
import { range } from './range.js';
import { read } from './read.js';
import { rename, renamed } from './rename.js';
import { makeStructAndGetters } from './struct.js';
import { toCase } from './to-case.js';

export const MACROS: ReadonlyMap<string, Macro> = new Map(
  Object.entries({
    board,
    defineMacro,
    doc,
    each,
    env,
    files,
    fold,
    gensym,
    ident,
    inline,
    makeStructAndGetters,
    membersOf,
    paste,
    range,
    read,
    rename,
    renamed,
    toCase,
  }),
);
