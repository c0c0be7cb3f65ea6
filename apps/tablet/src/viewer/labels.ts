import { Vector3 } from 'three';
import { fill, make } from '../dom';
import type { Vec3 } from '../geometry';
import type { Unit } from '../protocol';
import { inUnit } from './colours';
import type { Place, Reading } from './protocol';
import type { World } from './world';

const stemPoints = 14;

/** Names, the reading at a tap and the corners of a change, pinned to their points in the scene. */
export class Labels {
  readonly element = Object.assign(make('div'), { id: 'names' });
  private pins: Record<'reading' | 'sketch' | 'places', [HTMLElement, Vec3][]> = { reading: [], sketch: [], places: [] };

  setPlaces(places: Place[]): void {
    this.set('places', places.map(({ name, at }) => [make('div', 'name', name), at]));
  }

  setSketch(points: Vec3[]): void {
    this.set('sketch', points.map((at, index) => [make('div', 'name', String(index + 1)), at]));
  }

  setReading(reading: Reading | null, unit: Unit, datum: string): void {
    if (!reading) return this.set('reading', []);
    const row = (name: string, value: number | null | undefined, after: string): HTMLElement[] =>
      typeof value === 'number' ? [make('span', 'small', `${name} ${inUnit(value, unit)} ${unit}${after}`)] : [];
    const depth = typeof reading.depth === 'number' ? `${inUnit(reading.depth, unit)} ${unit} deep` : 'Wet';
    const dry = reading.modelled ? 'Dry' : 'Not modelled';
    const headline = reading.building !== undefined ? reading.building || 'A building' : reading.wet ? depth : dry;
    const rows = reading.wet ? [...row('Level', reading.level, ` ${datum}`), ...row('Speed', reading.speed, '/s')] : row('Ground', reading.ground, ` ${datum}`);
    this.set('reading', [[make('div', 'reading', make('b', '', headline), ...rows), reading.at]]);
  }

  /** Of those that would overlap, the first is kept. */
  place(world: World): void {
    const all = Object.values(this.pins).flat(), sizes = all.map(([element]) => [element.offsetWidth, element.offsetHeight] as const);
    const taken: [number, number, number, number][] = [];
    all.forEach(([element, at], index) => {
      const spot = world.spotOf(new Vector3(...at)), [width, height] = sizes[index] ?? [0, 0];
      const left = (spot?.[0] ?? 0) - width / 2, top = (spot?.[1] ?? 0) - height - stemPoints;
      const shown = spot !== null && !taken.some(([x, y, across, down]) => left < x + across && x < left + width && top < y + down && y < top + height);
      if (shown) taken.push([left, top, width, height]);
      element.style.visibility = shown ? '' : 'hidden';
      element.style.transform = `translate(${Math.round(left)}px, ${Math.round(top)}px)`;
    });
  }

  private set(kind: keyof Labels['pins'], pins: [HTMLElement, Vec3][]): void {
    this.pins[kind] = pins;
    fill(this.element, Object.values(this.pins).flat().map(([element]) => element));
  }
}
