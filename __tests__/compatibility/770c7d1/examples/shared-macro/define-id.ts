import { defineMacro } from 'idents.macro';

/** Generated code calls this, so it is exported. Each file that uses the macro gets an import of it. */
export function formatId(prefix: string, serial: number): string {
  return `${prefix}_${String(serial).padStart(4, '0')}`;
}

/** Declares a type of identifier, a function that makes the next one, and a type guard. */
export const defineId = defineMacro((entity: string, prefix: string) => {
  type $Entity$Id = string & { readonly entity: typeof entity };

  let serial = 0;

  /** Makes an identifier that no other $entity$ has. */
  function next$Entity$Id(): $Entity$Id {
    return formatId(prefix, ++serial) as $Entity$Id;
  }

  function is$Entity$Id(text: string): text is $Entity$Id {
    return text.startsWith(`${prefix}_`);
  }
});
