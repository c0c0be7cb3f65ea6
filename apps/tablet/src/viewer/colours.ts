import { brief, fill, make } from '../dom';
import type { Unit } from '../protocol';
import { unitsPerMetre } from '../units';
import type { SceneBrief, Stop } from './protocol';
import type { Ramp } from './water';

export const colourings = { depth: 'Depth', classes: 'NHC classes', speed: 'Speed', none: 'Hide the water' };
export type Colouring = keyof typeof colourings;

const speedStops: Stop[] = [[0, '#e0dcf4'], [0.25, '#b8a4e4'], [0.5, '#9c74d0'], [1, '#7030a0'], [2, '#38105c']];

export function inUnit(metres: number, unit: Unit): string {
  return unit === 'ft' ? (metres * unitsPerMetre(unit)).toFixed(1) : metres.toFixed(Math.abs(metres) < 0.1 ? 3 : 2);
}

export function rampOf(colouring: Colouring, scene: SceneBrief): Ramp {
  const stops = colouring === 'speed' ? speedStops : colouring === 'classes' ? scene.classRamp : scene.depthRamp;
  // With no bed there are no depths to tell apart.
  const plain = colouring !== 'speed' && !scene.hasDepth;
  return { stops: plain ? stops.map(([edge]) => [edge, '#309cd0']) : stops, stepped: colouring === 'classes' };
}

export function showLegend(legend: HTMLElement, colouring: Colouring, scene: SceneBrief, chosenUnit: Unit): void {
  legend.hidden = colouring === 'none' || (colouring !== 'speed' && !scene.hasDepth);
  const { stops, stepped } = rampOf(colouring, scene), unit = stepped ? 'ft' : chosenUnit;
  const bar = make('div', 'ramp'), share = 100 / (stops.length - (stepped ? 0 : 1));
  const bands = stops.map(([, colour], at) => (stepped ? `${colour} ${at * share}%, ${colour} ${(at + 1) * share}%` : colour));
  bar.style.background = `linear-gradient(to right, ${bands.join()})`;
  const labels = stops.map(([edge]) => brief(Number((edge * unitsPerMetre(unit)).toPrecision(2))));
  labels.push(...(stepped ? ['+'] : [`${labels.pop() ?? ''}+`]));
  const title = colouring === 'speed' ? `Speed, ${unit}/s` : `Depth, ${unit}`;
  fill(legend, [title, bar, make('div', 'ends small', ...labels.map((label) => make('span', '', label)))]);
}
