import type * as TypeScript from 'typescript';
import type { Mention } from '../outline.js';
import { changesOf, planRename, type RenamePlan, TRIAL_NAME } from '../rename.js';
import { hitOf, itemOf } from './navigation.js';
import { type ProjectViews, type Service, textSpanOf } from './project-views.js';

type RenameLocation = TypeScript.RenameLocation;
type RenameArguments = [inStrings: boolean, inComments: boolean, preferences: TypeScript.UserPreferences];

const NEEDS_ALIASES =
  'This rename has to add text beside the new name. Turn on `providePrefixAndSuffixTextForRename`, ' +
  'which VS Code calls "Use Aliases For Renames".';

export function renameMethods(views: ProjectViews): Partial<Service> {
  const { service, ts } = views;

  function planOf(file: string, offset: number, options: RenameArguments): RenamePlan<RenameLocation> {
    const plan = views.runDialogue(
      planRename<RenameLocation>(views, { file, offset }),
      ({ topic, file, offset }) => {
        if (topic === 'definitions') return (service.getDefinitionAtPosition(file, offset) ?? []).map(hitOf);
        if (!service.getRenameInfo(file, offset, options[2]).canRename) return [];
        return (service.findRenameLocations(file, offset, ...options) ?? []).map((each) => ({
          ...hitOf(each),
          isShorthand: Boolean(each.prefixText ?? each.suffixText),
        }));
      },
    );
    // An editor that has not asked for text beside the name may drop it, and so turn `$Field$` into `$key$`.
    const locations =
      'parameter' in plan ? plan.parameter.mentions.map((each) => locationOf(file, each)) : [];
    const addsText = locations.some(({ prefixText, suffixText }) => prefixText ?? suffixText);
    if (addsText && !options[2].providePrefixAndSuffixTextForRename) return { refusal: NEEDS_ALIASES };
    const textOf = ({ prefixText = '', suffixText = '' }: RenameLocation): string =>
      prefixText + TRIAL_NAME + suffixText;
    const outcome = changesOf(views, plan, TRIAL_NAME, textOf);
    return typeof outcome === 'string' ? { refusal: outcome } : plan;
  }

  return {
    getRenameInfo(file, offset, preferences = {}) {
      if (views.documents().length === 0) return service.getRenameInfo(file, offset, preferences);
      const own = views.askAt(file, offset, (at, mode) => {
        const info = service.getRenameInfo(file, at, preferences);
        const triggerSpan = info.canRename && views.toSource(mode, file, info.triggerSpan);
        return triggerSpan ? { ...info, triggerSpan } : info;
      });
      if (own.canRename && own.fileToRename) return own;

      const plan = planOf(file, offset, [false, false, preferences]);
      if ('refusal' in plan) return { canRename: false, localizedErrorMessage: plan.refusal };
      if ('places' in plan) return own;
      const { name } = plan.parameter;
      const kind = ts.ScriptElementKind.parameterElement;
      return {
        canRename: true,
        displayName: name,
        fullDisplayName: name,
        kind,
        kindModifiers: '',
        triggerSpan: textSpanOf(plan.span),
      };
    },

    findRenameLocations(file, offset, inStrings, inComments, preferences) {
      const given =
        typeof preferences === 'object' ? preferences : { providePrefixAndSuffixTextForRename: preferences };
      const options: RenameArguments = [inStrings, inComments, given];
      if (views.documents().length === 0) return service.findRenameLocations(file, offset, ...options);
      const plan = planOf(file, offset, options);
      if ('refusal' in plan) return undefined;
      if ('places' in plan) return plan.places.map((each) => itemOf(views, each));
      return plan.parameter.mentions.map((each) => locationOf(file, each));
    },
  };
}

/**
 * tsserver's `rename` request has no new name: the editor asks for it afterwards, and writes the same one at each
 * place. So `$Field$` cannot become `$Key$`. It becomes `$key_pascal$`, which means the same.
 */
function locationOf(fileName: string, mention: Mention): RenameLocation {
  const { prefix, spelling = 'plain' } = mention;
  return {
    fileName,
    textSpan: textSpanOf(mention),
    ...(prefix && { prefixText: prefix }),
    ...(spelling !== 'plain' && { suffixText: `_${spelling}` }),
  };
}
