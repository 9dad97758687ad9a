// Which names a module may have. The rules are the same on every system, so that a project builds on all or on none.

const PLACEHOLDERS = /\$[^/]*\$/g;

// eslint-disable-next-line no-control-regex -- Windows refuses these too
const NOT_ON_WINDOWS = /[<>:"|?*\x00-\x1f\u2028\u2029]/;
const DEVICE = /^(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i;
const MAX_BYTES = 255;

const REMEDY = 'Rename the item, or leave it out of the list';

/** A glob that fits every module of a template: `$name$.test.ts` gives `*.test.ts`. */
export function shapeOf(template: string): string {
  return template.replace(PLACEHOLDERS, '*');
}

/** Makes a test for each name in the template's path: whether an entry of a folder fits it, in any case. */
export function stepsOf(template: string): ((entry: string) => boolean)[] {
  return keyOf(shapeOf(template))
    .split('/')
    .map((step) => {
      const [start = '', end] = step.split('*');
      return (entry) => {
        const key = keyOf(entry);
        return end === undefined ? key === start : key.startsWith(start) && key.endsWith(end);
      };
    });
}

/** Names that macOS or Windows takes for the same have the same key. */
export function keyOf(name: string): string {
  return name.normalize().toUpperCase().toLowerCase();
}

/** Why a module of the template cannot have the name, and the remedy, to follow ", which ". */
export function faultOfName(name: string, template: string): string | undefined {
  const steps = name.split(/[/\\]/);
  if (steps.includes('..')) return `leaves the folder of the template. ${REMEDY}`;
  if (steps.length !== template.split('/').length || name.includes('\\')) {
    return (
      'has a slash that the path of the template has not, so its imports would lead elsewhere. ' +
      'Give each folder a placeholder of its own, as in `$folder$/$name$.ts`, or replace the slash'
    );
  }
  const left = template.match(/\$\w+\$/g)?.find((placeholder) => name.includes(placeholder));
  if (left) return `still has \`${left}\`, as no variable has that name. Correct the path of the template`;
  const own = template.split('/');
  const fault = steps.map((step, at) => faultOfStep(step, own[at] ?? '')).find(Boolean);
  return fault && `${fault}. ${REMEDY}`;
}

/** `step` is the name of a file or a folder, and `own` is what the path of the template has in its place. */
function faultOfStep(step: string, own: string): string | undefined {
  // With nothing pasted, `$name$.test.ts` gives `.test.ts`.
  if (step === '' || step === '.' || (step.startsWith('.') && own.endsWith(step))) return 'has an empty name';
  const character = NOT_ON_WINDOWS.exec(step)?.[0];
  if (character) return `cannot exist on Windows, as it has ${JSON.stringify(character)}`;
  if (DEVICE.test(step)) return `cannot exist on Windows, where \`${step.split('.')[0]}\` is a device`;
  if (/[. ]$/.test(step)) return 'cannot exist on Windows, as a folder ends in a dot or a space';
  if (/^(\.git|node_modules)$/i.test(step)) return `would be taken for a part of \`${step}\``;
  if (Buffer.byteLength(step) > MAX_BYTES)
    return `is longer than the ${MAX_BYTES} bytes that a name may have`;
  return undefined;
}
