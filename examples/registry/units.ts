export interface Unit {
  name: string;
  base: string;
  factor: number;
}

export const units = new Map<string, Unit>();

/** `define('feet', 12, 'inches')`. With only a name, the unit is a base. */
export function define(name: string, count = 1, of = name): void {
  const { base, factor } = units.get(of) ?? { base: name, factor: 1 };
  units.set(name, { name, base, factor: count * factor });
}
