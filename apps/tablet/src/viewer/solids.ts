import { BoxBufferGeometry, BufferAttribute, BufferGeometry, Group, Mesh, MeshBasicMaterial, ReplaceStencilOp, VertexColors } from 'three';
import type { SceneBrief } from './protocol';

/** Buildings and barriers are exact, and mark their pixels so that the water is tested against them exactly. */
export const solidStencil = 1;
const stencil = { stencilWrite: true, stencilRef: solidStencil, stencilZPass: ReplaceStencilOp };
const painted = Object.assign(new MeshBasicMaterial({ vertexColors: VertexColors }), stencil);
const amber = [0xd88a14, 0xd88a14, 0xe89a1c, 0xe89a1c, 0xffb428, 0xffb428].map((color) => Object.assign(new MeshBasicMaterial({ color }), stencil));
const cube = new BoxBufferGeometry(1, 1, 1);

function afterTerrain(mesh: Mesh): Mesh {
  mesh.renderOrder = 1;
  return mesh;
}

/** A triangle has the colour of its first vertex, darker toward the foot of a wall. */
export function buildingsOf(corners: Float32Array, colours: Uint8Array, indices: Uint32Array): Mesh {
  const positions = new Float32Array(3 * indices.length), shades = new Uint8Array(3 * indices.length);
  const height = (at: number): number => corners[3 * (indices[at] ?? 0) + 2] ?? 0;
  indices.forEach((vertex, at) => {
    const first = at - (at % 3), isFoot = height(at) < Math.max(height(first), height(first + 1), height(first + 2));
    for (let part = 0; part < 3; part++) {
      positions[3 * at + part] = corners[3 * vertex + part] ?? 0;
      shades[3 * at + part] = (colours[4 * (indices[first] ?? 0) + part] ?? 0) * (isFoot ? 0.8 : 1);
    }
  });
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new BufferAttribute(positions, 3));
  geometry.setAttribute('color', new BufferAttribute(shades, 3, true));
  return afterTerrain(new Mesh(geometry, painted));
}

export function barriersOf({ ramparts, rampartWidth }: SceneBrief): Group {
  const all = new Group();
  for (const [x, y, toX, toY, foot, crest] of ramparts) {
    const wall = afterTerrain(new Mesh(cube, amber));
    wall.position.set((x + toX) / 2, (y + toY) / 2, (foot + crest) / 2);
    wall.scale.set(Math.hypot(toX - x, toY - y) + rampartWidth, rampartWidth, Math.max(crest - foot, 1e-3));
    wall.rotation.z = Math.atan2(toY - y, toX - x);
    all.add(wall);
  }
  return all;
}
