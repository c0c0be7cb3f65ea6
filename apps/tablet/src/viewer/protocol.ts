// What the master tells a browser that draws the scene itself. src/tablet/viewer has the same shapes.
import type { Vec3 } from '../geometry';
import type { Unit, WhatIf } from '../protocol';

export type Stop = [number, string];

export interface Place { name: string; radius: number; at: Vec3 }

export interface SceneBrief {
  version: number;
  /** Changes only when the tiles do. */
  ground: number;
  name: string;
  datum: string;
  credit: string;
  bounds: [number, number, number, number];
  first: number;
  last: number;
  start: string;
  end: string;
  hasDepth: boolean;
  hasSpeed: boolean;
  depthRamp: Stop[];
  classRamp: Stop[];
  places: Place[];
  /** x and y of each end, the foot and the crest. */
  ramparts: [number, number, number, number, number, number][];
  rampartWidth: number;
}

export interface Brief {
  scene?: SceneBrief;
  presenter: { eye: Vec3; heading: number; pitch: number; time: number };
  unit: Unit;
  /** The last time that has been computed. */
  ready: number;
  whatIf: WhatIf;
  sketch: Vec3[];
}

export interface Reading {
  at: Vec3;
  time: number;
  building?: string;
  wet?: boolean;
  /** Ground that the model does not cover is not known to be dry. */
  modelled?: boolean;
  depth?: number | null;
  level?: number | null;
  ground?: number | null;
  speed?: number | null;
}

export interface TileHeader {
  corner: [number, number];
  side: number;
  bounds: [Vec3, Vec3] | null;
  error: number;
  finer: boolean;
  /** The terrain's vertices and indices, the buildings', and the picture's bytes. */
  counts: [number, number, number, number, number];
}

export interface WaterRequest {
  eye: Vec3;
  heading: number;
  pitch: number;
  /** The tangent of half the vertical field of view. */
  slope: number;
  width: number;
  height: number;
  time: number;
  field: 'depth' | 'speed';
}

export interface WaterHeader { wet: number; range: [number, number]; time: number; clock: string; zone: string; date: string; label: string }
