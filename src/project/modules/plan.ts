// Works out what a template asks of the disk, and refuses what must not be written. It changes nothing.
import { lstatSync } from 'node:fs';
import path from 'node:path';
import type { Inputs } from '../../inputs/inputs.js';
import { MacroError, type MacroWarning } from '../../support/errors.js';
import { displayPath } from '../../support/files.js';
import { getOrCreate } from '../../support/maps.js';
import { templateOf } from '../../support/module-header.js';
import type { Limits } from '../../support/options.js';
import { expandModules } from '../../text/index.js';
import { decodeSource, readLoosely } from '../sources.js';
import { moduleText } from './module-file.js';
import { faultOfName, keyOf } from './names.js';
import { moduleStamp, statOf } from './records.js';
import { filesFitting, isModuleOf, type TemplateFile } from './search.js';

export interface PlannedModule {
  /** From the template's `home`. */
  readonly name: string;
  readonly text: string;
  /** Set if the file is there already, with this text. */
  readonly stamp: string | undefined;
}

export interface TemplatePlan {
  /** Absent for a file that is no template. */
  readonly modules: readonly PlannedModule[] | undefined;
  /** The names of the modules whose items are gone. */
  readonly lost: readonly string[];
  /** Set if another template has one of the modules. Two may be swapping items, so the lost modules still go. */
  readonly rivalry: Error | undefined;
  readonly warnings: readonly MacroWarning[];
}

interface PlanOptions {
  readonly limits: Limits;
  readonly inputs: Inputs;
  /** The paths of the project's templates. */
  readonly templates: ReadonlySet<string>;
}

export function planOf(template: TemplateFile, { limits, inputs, templates }: PlanOptions): TemplatePlan {
  const { home } = template;
  const text = decodeSource(template.path, Buffer.from(inputs.read(template.path)));
  const source = { path: template.path, text };
  const expanded = expandModules(source, { limits, inputs });
  const present = filesFitting(template);
  const presentByKey = new Map<string, string[]>();
  for (const name of present) getOrCreate(presentByKey, keyOf(name), () => []).push(name);
  const claims = new Claims();
  let rivalry: Error | undefined;

  const modules = expanded?.modules.map(({ path: file, describeItem, at, output }): PlannedModule => {
    const name = nameOf(file, home);
    const refusal = (fault: string): MacroError =>
      new MacroError(`The module of ${describeItem()} would be \`${name}\`, which ${fault}.`, source, at);
    const fault = faultOfName(name, template.name) ?? claims.add(name, describeItem);
    if (fault) throw refusal(fault);

    const text = moduleText(template.name, name, output);
    let stamp: string | undefined;
    for (const other of presentByKey.get(keyOf(name)) ?? []) {
      const full = path.join(home, other);
      const stats = statOf(full);
      const old = readLoosely(full);
      const owner = templateOf(full, old);
      // Another run may have removed it since the folder was listed.
      if (owner === undefined && lstatSync(full, { throwIfNoEntry: false })) {
        const what = other === name ? 'is there already' : `differs only in case from \`${other}\``;
        throw refusal(
          `${what}. ${displayPath(full)} is not ours, so it is left alone. Rename it, or the item`,
        );
      }
      if (owner !== undefined && owner !== template.path && templates.has(owner)) {
        rivalry ??= refusal(`is also a module of ${displayPath(owner)}. Change the path of one template`);
      }
      // Git may have checked the file out with other line ends.
      const isSame = old === text || old.replaceAll('\r\n', '\n') === text.replaceAll('\r\n', '\n');
      if (stats && isSame) stamp = moduleStamp(stats);
    }
    return { name, text, stamp };
  });

  const wanted = new Set(modules?.map(({ name }) => name));
  const lost = present.filter((name) => !wanted.has(name) && isModuleOf(template, name));
  return { modules, lost, rivalry, warnings: expanded?.warnings ?? [] };
}

/** What the items have pasted stays as it is, so that `..` and slashes can be seen. */
function nameOf(file: string, home: string): string {
  const prefix = path.join(home, path.sep);
  const relative = file.startsWith(prefix) ? file.slice(prefix.length) : path.relative(home, file);
  return relative.replaceAll(path.sep, '/');
}

/** The paths that the items of one template have taken. Folders count too: `Fp/a.ts` clashes with `fp/b.ts`. */
class Claims {
  private readonly byKey = new Map<string, { spelling: string; item: () => string }>();

  /** Gives the clash, if there is one, to follow ", which ". */
  add(name: string, item: () => string): string | undefined {
    const steps = name.split('/');
    for (let depth = 1; depth <= steps.length; depth++) {
      const spelling = steps.slice(0, depth).join('/');
      const key = keyOf(spelling);
      const other = this.byKey.get(key);
      if (!other) this.byKey.set(key, { spelling, item });
      else if (other.spelling !== spelling) {
        return (
          `differs only in case from \`${other.spelling}\`, of ${other.item()}. ` +
          'macOS and Windows take them for one. Rename one of the items'
        );
      } else if (depth === steps.length)
        return `is also that of ${other.item()}. Give each item a name of its own`;
    }
    return undefined;
  }
}
