// What a project probably does not mean, as far as the files around its templates show.
import path from 'node:path';
import { displayPath } from '../../support/files.js';
import { mayBeModuleTemplate, mayImportMacros } from '../../support/package.js';
import { readLoosely } from '../sources.js';
import { adviceFor, isOurIgnoreFile } from './ignore-file.js';
import { filesFitting, type FoundFiles, type TemplateFile } from './search.js';

/** `templates` has those of the findings that are templates, with the names of their modules. */
export function warningsOf(
  found: FoundFiles,
  templates: ReadonlyMap<TemplateFile, readonly string[]>,
): string[] {
  const folders = new Set([...templates.keys()].map((template) => path.dirname(template.path)));
  const ofOthers = [...found.templates.filter((each) => !templates.has(each)), ...found.bystanders].flatMap(
    (file) => {
      const doubt = doubtOf(file, found.templates.includes(file), folders);
      return doubt ? `${displayPath(file.path)}: Warning: ${doubt}\n` : [];
    },
  );
  const ofIgnoreFiles = [...templates].flatMap(([template, names]) => {
    const text = found.ignoreFiles.get(template.home);
    if (text === undefined || isOurIgnoreFile(text)) return [];
    const others = (): string[] => {
      const ours = new Set(names);
      return filesFitting(template).filter((name) => !ours.has(name));
    };
    return adviceFor(text, template, names, others) ?? [];
  });
  return [...ofOthers, ...ofIgnoreFiles];
}

/** For a file that has a placeholder in its path, and is no template. `folders` hold those that are. */
function doubtOf(file: TemplateFile, wasTried: boolean, folders: ReadonlySet<string>): string | undefined {
  const text = readLoosely(file.path);
  if (mayImportMacros(text) && /\beach\b/.test(text)) {
    return wasTried
      ? 'This is no module template, as its path names none of its repeating variables. ' +
          'For `$name$`, it needs `const name = each(list)` at the top level.'
      : 'Only a script can be a module template, so this file gives no modules. Write the template as a .ts or .js file.';
  }
  if (!folders.has(path.dirname(file.path)) || !mayBeModuleTemplate(path.dirname(file.name)))
    return undefined;
  return 'The modules of the template beside this file are in other folders, and do not get a copy of it. Move it out.';
}
