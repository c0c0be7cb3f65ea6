import {
  BufferAttribute, BufferGeometry, Color, DataTexture, DoubleSide, EqualStencilFunc, Group, Mesh, NotEqualStencilFunc, RGBAFormat, ShaderMaterial, Vector2,
} from 'three';
import type { Stop } from './protocol';
import { solidStencil } from './solids';
import type { WaterFrame } from './water_frame';

/** Five stops from zero. The last holds for all that is more. */
export interface Ramp { stops: Stop[]; stepped: boolean }

// Drawn nearer the eye by `pull`, a point stays on its pixel and only its depth changes.
const vertexShader = `
  uniform float pull;
  varying vec3 seen;
  void main() {
    seen = position;
    gl_Position = projectionMatrix * vec4((modelViewMatrix * vec4(position, 1.0)).xyz * (1.0 - pull), 1.0);
  }`;

const fragmentShader = `
  uniform sampler2D frame;
  uniform vec2 slopes;
  uniform float most;
  uniform float edges[5];
  uniform vec3 colours[5];
  uniform bool stepped;
  varying vec3 seen;
  void main() {
    vec2 spot = 0.5 + vec2(-0.5, 0.5) * seen.xy / (seen.z * slopes);
    vec4 pixel = texture2D(frame, spot);
    if (pixel.a < 0.5 || max(spot.x, spot.y) > 1.0) discard;
    float value = most * (pixel.r * 256.0 + pixel.g) / 257.0;
    vec3 colour = colours[0];
    for (int i = 1; i < 5; ++i) {
      float share = clamp((value - edges[i - 1]) / (edges[i] - edges[i - 1]), 0.0, 1.0);
      colour = mix(colour, colours[i], stepped ? floor(share) : share);
    }
    gl_FragColor = vec4(colour, 0.92);
  }`;

/** The last frame of water, merged with what the browser draws by its depth. */
export class Water {
  readonly group = new Group();
  frame: WaterFrame | null = null;
  private readonly uniforms = {
    frame: { value: null as DataTexture | null },
    slopes: { value: new Vector2() },
    most: { value: 1 },
    edges: { value: [0, 1, 2, 3, 4] },
    colours: { value: [0, 1, 2, 3, 4].map(() => new Color()) },
    stepped: { value: false },
  };
  private readonly pull = { value: 0 };
  private readonly overGround = this.meshFor(NotEqualStencilFunc, this.pull);
  readonly beforeSolids = this.meshFor(EqualStencilFunc, { value: 0 });

  show(frame: WaterFrame | null): void {
    this.frame = frame;
    this.uniforms.frame.value?.dispose();
    this.beforeSolids.geometry.dispose();
    const geometry = (this.overGround.geometry = this.beforeSolids.geometry = new BufferGeometry());
    geometry.setAttribute('position', new BufferAttribute(frame?.corners ?? new Float32Array(), 3));
    if (!frame) return;
    geometry.setIndex(new BufferAttribute(frame.triangles, 1));
    const { width, height, slope } = frame.request;
    this.uniforms.frame.value = new DataTexture(frame.pixels, width, height, RGBAFormat);
    this.uniforms.slopes.value.set((slope * width) / height, slope);
    this.uniforms.most.value = frame.header.range[1];
    this.group.matrixAutoUpdate = false;
    this.group.matrix = frame.pose.sceneFromView();
    this.group.updateMatrixWorld(true);
  }

  colourBy({ stops, stepped }: Ramp): void {
    this.uniforms.edges.value = stops.map(([edge]) => edge);
    this.uniforms.colours.value = stops.map(([, colour]) => new Color(colour.slice(0, 7)));
    this.uniforms.stepped.value = stepped;
  }

  /**
   * The master has left out what its own ground hides from the frame's camera. From elsewhere the browser's coarser ground
   * must do that, but only for water that is further behind it than its error could explain at a glancing angle.
   */
  tolerate(roughness: number, isFramesOwnView: boolean): void {
    this.pull.value = Math.min(0.12 + roughness / 0.03, 0.7);
    (this.overGround.material as ShaderMaterial).depthTest = !isFramesOwnView;
  }

  private meshFor(stencilFunc: typeof EqualStencilFunc, pull: { value: number }): Mesh {
    const material = new ShaderMaterial({ uniforms: { ...this.uniforms, pull }, vertexShader, fragmentShader, side: DoubleSide, transparent: true });
    const mesh = new Mesh(new BufferGeometry(), Object.assign(material, { stencilWrite: true, stencilFunc, stencilRef: solidStencil }));
    mesh.frustumCulled = false;
    this.group.add(mesh);
    return mesh;
  }
}
