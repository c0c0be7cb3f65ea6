// What the master sends and takes. src/tablet/reports.cpp and requests.cpp are its side.
import type { Mat3, Pose, Vec3 } from './geometry';

export type Audience = 'own' | 'tablets' | 'walls';
export type Surface = 'water' | 'buildings' | 'plane';
export type Unit = 'm' | 'ft';
/** A position from 0 to 1, and "#rrggbbaa". */
export type Stop = [number, string];
/** Lower left, lower right, upper right, upper left. */
export type Screen = [Vec3, Vec3, Vec3, Vec3];

export interface Tool { name: string; title: string; hint: string; hasRadius: boolean }

export interface Setup {
  version: number;
  scene: string;
  name: string;
  colour: string;
  measured: boolean;
  front: number;
  mayDrive: boolean;
  steps: number;
  start: string;
  end: string;
  hasBuildings: boolean;
  screens: Screen[];
  tools: Tool[];
  fields: { name: string; title: string }[];
  palettes: { name: string; stops: Stop[] }[];
  places: string[];
}

export interface Shared { owner: string; colour: string; own: boolean; audience: Audience }

export interface Note extends Shared {
  id: number;
  tool: string;
  radius: number;
  place: number;
  places: number;
  title: string;
  headline: string;
  rows: [string, string][];
  plot: [number, number][] | null;
}

export interface Paint {
  title: string;
  note: string;
  /** What values times `scale` are in; or empty. */
  unit: string;
  scale: number;
  on: Surface;
  range: [number, number];
  stops: Stop[];
  plane: number;
  histogram: number[];
}

export interface Overlay extends Shared { field: string; pending: boolean; fault: string; paint: Paint | null }

export interface WhatIf {
  /** Of water that is no model's; or empty. */
  label: string;
  mayChange: boolean;
  shown: boolean;
  line: string;
  points: number;
}

export type ChangeKind = 'barrier' | 'breach' | 'pour' | 'area';

export interface Status {
  version: number;
  clock: string;
  zone: string;
  date: string;
  share: number;
  playing: boolean;
  unit: Unit;
  whatIf: WhatIf;
  notes: Note[];
  overlay: Overlay | null;
}

export interface Pane {
  eye: Vec3;
  axes: Mat3;
  window: [number, number, number, number];
  height: number;
  opaque: boolean;
  bytes: number;
}

export interface Frame {
  head?: Vec3;
  setup?: Setup;
  status?: Status;
  picture?: { version: number; complete: boolean; panes: Pane[] };
}

export interface Sight extends Pose { slopes: [number, number]; points: number }

export type TagNeed = 'none' | 'in_sight' | 'all';

export interface Sighting extends Pose { found: true; focal: number; tags: number; floor: boolean }

export type Choice = { field: string } & Partial<Pick<Paint, 'on' | 'range' | 'stops' | 'plane'>>;

export type Act =
  | { do: 'use'; tool: string; sight: Sight; spot: [number, number] }
  | { do: 'step'; by: number }
  | { do: 'remove'; id: number }
  | { do: 'share'; id: number; with: Audience }
  | { do: 'radius'; id: number; metres: number }
  | ({ do: 'overlay' } & Partial<Choice>)
  | { do: 'share_overlay'; with: Audience }
  | { do: 'time'; share: number }
  | { do: 'play' }
  | { do: 'what_if'; step: 'finish' | 'undo' | 'redo' | 'show' | 'hide' }
  | ({ do: 'what_if'; step: 'point'; kind: ChangeKind } & ({ sight: Sight; spot: [number, number] } | { eye: Vec3; toward: Vec3; time: number }))
  | { do: 'place'; index: number };

export type Send = (act: Act) => void;
