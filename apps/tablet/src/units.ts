import type { Unit } from './protocol';

export function unitsPerMetre(unit: Unit): number {
  return unit === 'ft' ? 1 / 0.3048 : 1;
}
