import { Box3, Frustum, Group, Matrix4, PerspectiveCamera, Raycaster, Scene, Vector3, WebGLRenderer, Ray } from 'three';
import type { Link } from '../link';
import { Ground } from './ground';
import { slope, type Pose } from './pose';
import type { SceneBrief } from './protocol';
import { barriersOf } from './solids';
import { Water } from './water';

/** What the browser draws, in the scene's own coordinates: three.js takes them to the eye's in doubles. */
export class World {
  readonly water = new Water();
  ground: Ground;
  private readonly renderer: WebGLRenderer;
  private readonly camera = new PerspectiveCamera((360 / Math.PI) * Math.atan(slope));
  private readonly scene = new Scene();
  private barriers = new Group();
  private groundVersion = 0;
  private extent = 1;
  private select = (): boolean => false;
  private isStale = false;

  /** Throws if there is no WebGL. */
  constructor(private readonly canvas: HTMLCanvasElement, private readonly link: Link, private readonly redraw: () => void) {
    const options = { alpha: true, stencil: true, antialias: devicePixelRatio < 2 };
    // WebGL 1 would stretch each tile's picture to a power of two.
    const context = canvas.getContext('webgl2', options) as WebGLRenderingContext | null;
    this.renderer = new WebGLRenderer({ canvas, ...options, ...(context ? { context } : {}) });
    this.ground = this.newGround();
    this.camera.matrixAutoUpdate = false;
    canvas.addEventListener('webglcontextrestored', redraw);
  }

  setUp(brief: SceneBrief): void {
    const [west, south, east, north] = brief.bounds;
    this.extent = Math.hypot(east - west, north - south);
    if (brief.ground !== this.groundVersion) {
      this.ground.close();
      this.ground = this.newGround();
    }
    this.groundVersion = brief.ground;
    this.barriers = barriersOf(brief);
  }

  hit(ray: Ray): Vector3 | null {
    const surfaces = this.ground.drawn.flatMap((tile) => (tile.terrain ? [tile.terrain] : []));
    return new Raycaster(ray.origin, ray.direction).intersectObjects(this.water.frame ? [...surfaces, this.water.beforeSolids] : surfaces)[0]?.point ?? null;
  }

  allowed(eye: Vector3): Vector3 {
    const box = this.ground.box();
    if (box.isEmpty()) return eye;
    const within = box.clone().expandByScalar(3 * this.extent).clampPoint(eye, new Vector3()), clearance = Math.min(1.7, this.extent / 500);
    if (within.z > box.max.z + clearance) return within;
    const below = this.hit(new Ray(within.clone().setZ(box.max.z + clearance), new Vector3(0, 0, -1)));
    return within.setZ(Math.max(within.z, (below ?? box.min).z + clearance));
  }

  /** Where a point is on the page, if it is before the eye. */
  spotOf(point: Vector3): [number, number] | null {
    const { x, y, z } = point.clone().project(this.camera);
    return Math.abs(z) < 1 ? [((1 + x) * innerWidth) / 2, ((1 - y) * innerHeight) / 2] : null;
  }

  draw(pose: Pose): void {
    const { camera, renderer, ground, water } = this, ratio = Math.min(devicePixelRatio, 2);
    if (this.canvas.width !== Math.floor(innerWidth * ratio) || this.canvas.height !== Math.floor(innerHeight * ratio))
      renderer.setDrawingBufferSize(innerWidth, innerHeight, ratio);
    // Depth is a whole number in WebGL, so the near plane is kept as far off as what is drawn allows.
    const box = ground.box().isEmpty() ? new Box3(pose.eye, pose.eye) : ground.box(), away = box.distanceToPoint(pose.eye);
    camera.near = Math.max(away / 6, Math.min(this.extent / 2000, 0.5), Math.min((pose.eye.z - box.min.z) / 100, 4));
    camera.far = 2 * (away + this.extent + box.max.z - box.min.z);
    camera.aspect = innerWidth / innerHeight;
    camera.updateProjectionMatrix();
    camera.matrix = pose.sceneFromView();
    camera.updateMatrixWorld(true);
    const frustum = new Frustum().setFromMatrix(new Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse));
    this.select = () => this.ground.select(pose.eye, frustum, (2 * slope) / innerHeight);
    this.select();
    this.isStale = false;
    water.tolerate(ground.roughness, water.frame?.pose.equals(pose) ?? false);
    this.scene.children = [ground.group, this.barriers, ...(water.frame ? [water.group] : [])];
    renderer.render(this.scene, camera);
  }

  /** Tiles that arrive close together are drawn together, so that a slow device spends its time on fetching them. */
  private newGround(): Ground {
    return new Ground(this.link, () => {
      const changed = this.select() || this.ground.drawn.length === 0;
      if (changed && !this.isStale) window.setTimeout(this.redraw, this.ground.drawn.length < 8 ? 0 : 800);
      this.isStale ||= changed;
      if (this.isStale && this.ground.missing === 0) this.redraw();
    });
  }
}
