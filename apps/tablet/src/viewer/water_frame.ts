import type { Packet } from '../link';
import { Pose } from './pose';
import type { WaterHeader, WaterRequest } from './protocol';

/** The side of a patch, in pixels. */
const patch = 6;
const noiseBits = 6;

/** Undoes planesOf() in water_frame.cpp. The sums wrap as its words do. */
function readWords(planes: Uint8Array, words: Uint32Array | Uint16Array): void {
  const count = words.length, size = words.BYTES_PER_ELEMENT;
  for (let at = 0, last = 0, trend = 0; at < count; at++) {
    let folded = 0;
    for (let byte = 0; byte < size; byte++) folded |= (planes[byte * count + at] ?? 0) << (8 * byte);
    trend = (trend + ((folded >>> 1) ^ -(folded & 1))) | 0;
    words[at] = last = (last + trend) | 0;
  }
}

/**
 * The water that one camera saw: a picture of its values, and a surface of small patches for that picture to be projected
 * onto. From the same camera each pixel falls where it was, and from any other the surface leaves no gaps between them.
 */
export class WaterFrame {
  readonly header: WaterHeader;
  readonly pose: Pose;
  /** Each pixel has the high and the low byte of its value, a spare one, and 255 if it is wet. */
  readonly pixels: Uint8Array;
  /** In the camera's own axes. */
  readonly corners: Float32Array;
  readonly triangles: Uint32Array;

  constructor(readonly request: WaterRequest, packet: Packet<WaterHeader>) {
    const { width, height } = request, { wet } = (this.header = packet.header);
    const mask = new Uint8Array(packet.take(Math.ceil((width * height) / 8))), bits = new Uint32Array(wet), values = new Uint16Array(wet);
    readWords(new Uint8Array(packet.take(4 * wet)), bits);
    readWords(new Uint8Array(packet.take(2 * wet)), values);
    const depths = new Float32Array(bits.map((word) => word << noiseBits).buffer);
    this.pose = Pose.of(request);
    this.pixels = new Uint8Array(4 * width * height);

    // For each patch: its wet pixels, and the sums of their rows and of one over their depths.
    const across = Math.ceil(width / patch), down = Math.ceil(height / patch), sums = new Float64Array(3 * across * down);
    for (let row = 0, pixel = 0, next = 0; row < height; row++) {
      for (let column = 0; column < width; column++, pixel++) {
        if (((mask[pixel >> 3] ?? 0) & (1 << (pixel & 7))) === 0) continue;
        const value = values[next] ?? 0, at = 3 * (Math.floor(row / patch) * across + Math.floor(column / patch));
        this.pixels[4 * pixel] = value >> 8;
        this.pixels[4 * pixel + 1] = value;
        this.pixels[4 * pixel + 3] = 255;
        sums[at] = (sums[at] ?? 0) + 1;
        sums[at + 1] = (sums[at + 1] ?? 0) + row + 0.5;
        sums[at + 2] = (sums[at + 2] ?? 0) + 1 / (depths[next++] ?? 1);
      }
    }
    [this.corners, this.triangles] = this.surfaceOf(sums, across, down);
  }

  /** Each patch is taken to be level, and a corner is the mean of what the patches about it make of it. */
  private surfaceOf(sums: Float64Array, across: number, down: number): [Float32Array, Uint32Array] {
    const { width, height, pitch } = this.request, perPixel = (2 * this.request.slope) / height;
    const rise = (row: number): number => Math.sin(pitch) + (height / 2 - row) * perPixel * Math.cos(pitch);
    const nearness = new Float64Array((across + 1) * (down + 1)), weights = new Float64Array(nearness.length), triangles: number[] = [];
    for (let at = 0; at < across * down; at++) {
      const count = sums[3 * at] ?? 0, top = Math.floor(at / across), first = at + top;
      if (count === 0) continue;
      for (const corner of [first, first + 1, first + across + 1, first + across + 2]) {
        const ratio = rise(patch * (corner > first + 1 ? top + 1 : top)) / rise((sums[3 * at + 1] ?? 0) / count);
        nearness[corner] = (nearness[corner] ?? 0) + (sums[3 * at + 2] ?? 0) * (Number.isNaN(ratio) ? 1 : Math.min(Math.max(ratio, 0.2), 5));
        weights[corner] = (weights[corner] ?? 0) + count;
      }
      triangles.push(first, first + across + 1, first + 1, first + 1, first + across + 1, first + across + 2);
    }
    const corners = new Float32Array(3 * nearness.length);
    weights.forEach((weight, at) => {
      const depth = weight > 0 ? weight / (nearness[at] ?? 1) : 0, column = patch * (at % (across + 1)), row = patch * Math.floor(at / (across + 1));
      corners[3 * at] = (column - width / 2) * perPixel * depth;
      corners[3 * at + 1] = (height / 2 - row) * perPixel * depth;
      corners[3 * at + 2] = -depth;
    });
    return [corners, new Uint32Array(triangles)];
  }
}
