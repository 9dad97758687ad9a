// What the output gets of the items of `files`.
import type * as t from '@babel/types';
import type { Facts } from '../analyze/facts.js';
import { FileUses } from '../analyze/file-uses.js';
import { lazyRecords, partsOf } from '../evaluate/data.js';

function isFile(value: unknown): value is Record<string, string> {
  return lazyRecords.has(value as object);
}

export function hasFiles(value: unknown): boolean {
  const parts = new Set([value]);
  for (const part of parts) for (const [, inner] of partsOf(part)) parts.add(inner);
  return [...parts].some(isFile);
}

/** The value of `node`. If that is a file or a list of them, it is a copy, with the fields that the program can read. */
export function withUsedFields(facts: Facts, node: t.Node, value: unknown): unknown {
  const isList = Array.isArray(value) && value.length > 0 && value.every(isFile);
  if (!isList && !isFile(value)) return value;
  const uses = new FileUses(facts);
  const isFollowed = uses.ofValue(node, isList ? 'list' : 'file');
  const isUsed = (key: string): boolean => !isFollowed || uses.keys.has(key);
  const copy = (file: Record<string, string>): object =>
    Object.fromEntries(
      Object.keys(file)
        .filter((key) => isUsed(key) || uses.isTyped)
        .map((key) => [key, key === 'text' && !isUsed(key) ? '' : file[key]]),
    );
  return isList ? Array.from(value, copy) : copy(value as Record<string, string>);
}
