// A type, a constructor and a conversion for each unit of length, so that units cannot be mixed up.
import { each } from 'idents.macro';
import lengths from './lengths.json' with { type: 'json' };

export interface Length<Unit extends string = string> {
  readonly unit: Unit;
  readonly amount: number;
  readonly inMetres: number;
}

each.export(lengths, ({ unit, metres }) => {
  /** A length whose unit is the $unit$. */
  type $Unit$ = Length<typeof unit>;

  /** Makes a length. One $unit$ is $metres$ m. */
  function $unit$(amount: number): $Unit$ {
    return { unit, amount, inMetres: amount * metres };
  }

  /** Converts any length to the $unit$. */
  function to$Unit$(length: Length): $Unit$ {
    return $unit$(length.inMetres / metres);
  }
});
