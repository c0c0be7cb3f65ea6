import { Box3, BufferAttribute, BufferGeometry, DoubleSide, Group, Mesh, MeshBasicMaterial, Texture, Vector3, type Frustum } from 'three';
import { pause } from '../dom';
import type { Link } from '../link';
import type { TileHeader } from './protocol';
import { buildingsOf } from './solids';

const pageCells = 256;
const mostAtOnce = 3;
const mostKept = 360;

interface Tile {
  header: TileHeader;
  box: Box3;
  group: Group;
  terrain: Mesh | null;
  usedIn: number;
}

type Key = [level: number, column: number, row: number];

async function textureOf(jpeg: ArrayBuffer): Promise<Texture> {
  const image = new Image(), address = URL.createObjectURL(new Blob([jpeg], { type: 'image/jpeg' }));
  image.src = address;
  await image.decode().finally(() => URL.revokeObjectURL(address));
  return Object.assign(new Texture(image), { anisotropy: 4, needsUpdate: true });
}

async function fetchTile(link: Link, [level, column, row]: Key): Promise<Tile> {
  const packet = await link.packet<TileHeader>('tile', { level, column, row }), { header } = packet;
  const [vertices, indices, corners, faces, jpegBytes] = header.counts;
  const positions = new Float32Array(packet.take(12 * vertices)), triangles = new Uint32Array(packet.take(4 * indices));
  const town = buildingsOf(new Float32Array(packet.take(12 * corners)), new Uint8Array(packet.take(4 * corners)), new Uint32Array(packet.take(4 * faces)));
  const tile: Tile = { header, box: new Box3(), group: new Group(), terrain: null, usedIn: 0 };
  if (header.bounds) tile.box.set(new Vector3(...header.bounds[0]), new Vector3(...header.bounds[1]));
  if (faces > 0) tile.group.add(town);
  if (indices > 0) {
    // The picture's outer pixels are centred on the tile's edges.
    const spots = new Float32Array(2 * vertices).map((_, at) => (((positions[3 * (at >> 1) + (at & 1)] ?? 0) / header.side) * pageCells + 0.5) / (pageCells + 1));
    const geometry = new BufferGeometry();
    geometry.setAttribute('position', new BufferAttribute(positions, 3));
    geometry.setAttribute('uv', new BufferAttribute(spots, 2));
    geometry.setIndex(new BufferAttribute(triangles, 1));
    tile.terrain = new Mesh(geometry, new MeshBasicMaterial({ map: await textureOf(packet.take(jpegBytes)), side: DoubleSide }));
    tile.group.add(tile.terrain);
  }
  tile.group.position.set(...header.corner, 0);
  tile.group.updateMatrixWorld();
  return tile;
}

function dispose({ group, terrain }: Tile): void {
  for (const mesh of group.children as Mesh[]) mesh.geometry.dispose();
  const material = terrain?.material as MeshBasicMaterial | undefined;
  material?.map?.dispose();
  material?.dispose();
}

/** Terrain, imagery and buildings, as a quadtree of tiles. A parent is drawn until all four of its children are here. */
export class Ground {
  readonly group = new Group();
  drawn: Tile[] = [];
  /** The most that any drawn terrain may be wrong by, as an angle. */
  roughness = 0;
  missing = 1;
  private readonly tiles = new Map<string, Tile>();
  private readonly asked = new Set<string>();
  private round = 0;
  private closed = false;

  constructor(private readonly link: Link, private readonly onArrival: () => void) {}

  /** Of all that there is; empty until the first tile is here. */
  box(): Box3 {
    return this.tiles.get('0,0,0')?.box ?? new Box3();
  }

  /** Asks for what is missing. Returns whether other tiles are to be drawn than before. */
  select(eye: Vector3, frustum: Frustum, pixelAngle: number): boolean {
    const before = this.drawn;
    const wanted: [Key, number][] = [];
    const get = (key: Key, urgency: number): Tile | undefined => {
      const tile = this.tiles.get(String(key));
      if (tile) tile.usedIn = this.round;
      else wanted.push([key, urgency]);
      return tile;
    };
    const visit = ([level, column, row]: Key, tile: Tile): void => {
      const spacing = tile.header.side / pageCells;
      // A coarse tile smooths over peaks and pits.
      if (tile.box.isEmpty() || !frustum.intersectsBox(tile.box.clone().expandByScalar(2 * spacing))) return;
      const distance = Math.max(tile.box.distanceToPoint(eye), 1e-3), pixels = spacing / distance / pixelAngle;
      if (tile.header.finer && pixels > 1.5) {
        const keys = [0, 1, 2, 3].map((quarter): Key => [level + 1, 2 * column + (quarter & 1), 2 * row + (quarter >> 1)]);
        const children = keys.map((key) => get(key, Math.min(pixels, 64) - level / 100));
        if (children.every((child) => child !== undefined)) return keys.forEach((key, quarter) => visit(key, children[quarter] as Tile));
      }
      this.drawn.push(tile);
      this.roughness = Math.max(this.roughness, tile.header.error / distance);
    };
    this.round++;
    this.drawn = [];
    this.roughness = 0;
    const root = get([0, 0, 0], 0);
    if (root) visit([0, 0, 0], root);
    this.group.children = this.drawn.map((tile) => tile.group);
    this.missing = wanted.length;
    for (const [key] of wanted.sort((a, b) => b[1] - a[1])) {
      if (this.asked.size < mostAtOnce && !this.asked.has(String(key))) void this.load(key);
    }
    this.trim();
    return before.length !== this.drawn.length || before.some((tile, index) => tile !== this.drawn[index]);
  }

  close(): void {
    this.closed = true;
    this.tiles.forEach(dispose);
    this.tiles.clear();
  }

  private async load(key: Key): Promise<void> {
    this.asked.add(String(key));
    try {
      const tile = await fetchTile(this.link, key);
      if (!this.closed) this.tiles.set(String(key), { ...tile, usedIn: this.round });
    } catch {
      // The viewer tells of a lost link. The tile is asked for again.
      await pause(1000);
    }
    this.asked.delete(String(key));
    this.onArrival();
  }

  private trim(): void {
    if (this.tiles.size <= mostKept) return;
    for (const [name, tile] of [...this.tiles].sort((a, b) => b[1].usedIn - a[1].usedIn).slice(mostKept - 40)) {
      if (tile.usedIn === this.round) continue;
      dispose(tile);
      this.tiles.delete(name);
    }
  }
}
