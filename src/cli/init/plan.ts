// What `idents init` is going to do. All steps are worked out before any file is written.
import { writeFile } from '../../project/writer.js';
import { readBytes } from '../../support/files.js';
import { ConfigFile, NotUnderstood } from './config-file.js';
import { type Splice, spliced, Splicer } from './splices.js';

/** One thing that a project needs in one of its files. */
export interface Need {
  readonly file: string;
  /** An order, such as "Add the plugin". */
  readonly what: string;
  /** What the user is to write, if we cannot. */
  readonly lines: readonly string[];
  /** What the user has to know once it is done. */
  readonly note?: string | undefined;
  /** The text of the file, if there is none yet. */
  readonly fresh?: string | undefined;
  /** Gives no splice if the file has it already. Without this, it is left to the user. */
  edit?(file: ConfigFile, splicer: Splicer): Splice[];
}

export interface InitStep extends Need {
  /** The text of the file before and after, unless it is left to the user. */
  change?: readonly [before: string, after: string];
}

export class InitPlan {
  readonly steps: InitStep[] = [];
  /** The new text of each file that changes. */
  private readonly texts = new Map<string, string>();

  constructor(needs: readonly Need[]) {
    for (const need of needs) this.add(need);
  }

  /** The steps of a file that cannot be written are left to the user. Gives the errors of such files. */
  write(): Error[] {
    return [...this.texts].flatMap(([file, text]) => {
      try {
        writeFile(file, text);
        return [];
      } catch (error) {
        for (const step of this.steps) if (step.file === file) delete step.change;
        return [error as Error];
      }
    });
  }

  private add(need: Need): void {
    const before = this.texts.get(need.file) ?? readBytes(need.file)?.toString();
    try {
      const after = before === undefined ? need.fresh : edited(need, before);
      if (after === undefined) throw new NotUnderstood();
      if (after === before) return;
      this.texts.set(need.file, after);
      this.steps.push({ ...need, change: [before ?? '', after] });
    } catch (error) {
      if (!(error instanceof NotUnderstood)) throw error;
      this.steps.push(need);
    }
  }
}

function edited({ file: path, edit }: Need, before: string): string | undefined {
  if (!edit) return undefined;
  const file = new ConfigFile(path, before);
  const splices = edit(file, new Splicer(file));
  // A file that is not in UTF-8 would not be written back as it was.
  if (splices.length > 0 && before.includes('\ufffd')) return undefined;
  // Parsing the result shows that it is still a program.
  return new ConfigFile(path, spliced(before, splices)).text;
}
