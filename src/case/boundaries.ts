import { Kind } from './alphabets.js';
import type { Boundary, BoundaryName } from './types.js';

/** The bit that stands for two kinds of character side by side. A set of boundaries is a mask of these. */
export const pair = (left: Kind, right: Kind) => 1 << (left * 5 + right);

export const pairs: Record<BoundaryName, number> = {
  lowerUpper: pair(Kind.Lower, Kind.Upper),
  // Only before a small letter, which the splitter checks.
  acronym: pair(Kind.Upper, Kind.Upper),
  lowerDigit: pair(Kind.Lower, Kind.Digit),
  upperDigit: pair(Kind.Upper, Kind.Digit),
  digitLower: pair(Kind.Digit, Kind.Lower),
  digitUpper: pair(Kind.Digit, Kind.Upper),
  upperLower: pair(Kind.Upper, Kind.Lower),
};

export const digitBoundaries: Boundary[] = ['lowerDigit', 'upperDigit', 'digitLower', 'digitUpper'];
export const camelBoundaries: Boundary[] = ['lowerUpper', 'acronym', ...digitBoundaries];
