import { each, read } from 'idents.macro';
const rows = read('./planets.csv').trim().split('\n').slice(1);
const cells = rows.map((row) => row.split(','));
const { name, moons } = each(cells.map(([name, moons]) => ({ name, moons: Number(moons) })));

/** How many moons $Name$ has. */
export const $NAME$_MOONS = moons;
