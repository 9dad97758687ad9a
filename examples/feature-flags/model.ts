import 'idents.macro/build';
import { type Flag, pages } from './client.ts';

export const FLAGS: Flag[] = [];
for await (const page of pages()) FLAGS.push(...page);

export async function regionsOf(key: string): Promise<string[]> {
  const { default: regions } = await import('./regions.json');
  return Object.entries(regions).flatMap(([region, keys]) => (keys.includes(key) ? region : []));
}
