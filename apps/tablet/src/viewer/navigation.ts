import { Plane, Vector3, type Ray } from 'three';
import { Pose, zenith } from './pose';

export interface Surroundings {
  /** Where a ray meets the ground or the water that is drawn. */
  hit(ray: Ray): Vector3 | null;
  /** The nearest place for an eye that is not under the ground, or lost far away. */
  allowed(eye: Vector3): Vector3;
  /** The user has taken the camera. */
  moved(): void;
  tapped(x: number, y: number): void;
}

interface Touch { x: number; y: number }

const slopPoints = 8;
const radiansPerPoint = 0.005;
const zoomPerWheelPoint = 0.0015;

/** One finger or the left button pans. Two fingers pinch, twist and tilt; the wheel zooms and the right button orbits. */
export class Navigation {
  pose = new Pose();
  private goal: Pose | null = null;
  private readonly touches = new Map<number, Touch>();
  private pivot = new Vector3();
  private travelled = 0;
  private wheeled = { x: 0, y: 0, at: -Infinity };

  constructor(surface: HTMLElement, private readonly around: Surroundings) {
    surface.addEventListener('contextmenu', (event) => event.preventDefault());
    surface.addEventListener('pointerdown', (event) => {
      surface.setPointerCapture(event.pointerId);
      this.travelled = this.touches.size === 0 && event.button === 0 ? 0 : Infinity;
      this.touches.set(event.pointerId, { x: event.clientX, y: event.clientY });
      this.grab();
    });
    surface.addEventListener('pointermove', (event) => this.drag(event));
    for (const kind of ['pointerup', 'pointercancel'] as const) {
      surface.addEventListener(kind, (event) => {
        if (!this.touches.delete(event.pointerId)) return;
        if (this.touches.size > 0) this.grab();
        else if (kind === 'pointerup' && this.travelled < slopPoints) around.tapped(event.clientX, event.clientY);
      });
    }
    surface.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
  }

  glideTo(goal: Pose): void {
    if (!goal.equals(this.pose)) this.goal = goal;
  }

  advance(seconds: number): void {
    if (!this.goal) return;
    const share = 1 - Math.exp(-6 * seconds), next = this.pose.toward(this.goal, share);
    const near = next.eye.distanceTo(this.goal.eye) < 0.001 * (1 + Math.abs(this.goal.eye.z)) && next.forward().distanceTo(this.goal.forward()) < 0.001;
    this.pose = near ? this.goal : next;
    if (near) this.goal = null;
  }

  private middle(): Touch {
    const all = [...this.touches.values()];
    return { x: all.reduce((sum, each) => sum + each.x, 0) / all.length, y: all.reduce((sum, each) => sum + each.y, 0) / all.length };
  }

  /** In the sky, it takes hold at the distance of what it last held. */
  private grab({ x, y } = this.middle()): void {
    const ray = this.pose.ray(x, y), reach = this.pivot.lengthSq() > 0 ? this.pivot.distanceTo(ray.origin) : 10 * Math.abs(ray.origin.z) + 1;
    this.pivot = this.around.hit(ray) ?? ray.at(reach, new Vector3());
  }

  private take(pose: Pose): void {
    this.goal = null;
    this.pose = pose.movedTo(this.around.allowed(pose.eye));
    this.around.moved();
  }

  private drag(event: PointerEvent): void {
    const before = this.touches.get(event.pointerId), now = { x: event.clientX, y: event.clientY };
    if (!before) return;
    this.touches.set(event.pointerId, now);
    this.travelled += Math.hypot(now.x - before.x, now.y - before.y);
    if (this.travelled < slopPoints) return;
    const other = [...this.touches.values()].find((each) => each !== now);
    if (other) {
      const span = (touch: Touch): number => Math.max(Math.hypot(touch.x - other.x, touch.y - other.y), 1);
      const angle = (touch: Touch): number => Math.atan2(touch.y - other.y, touch.x - other.x);
      this.zoom(span(before) / span(now));
      this.orbit(angle(before) - angle(now), ((before.y - now.y) / 2) * radiansPerPoint);
    } else if (event.buttons > 1 || event.ctrlKey || event.shiftKey) {
      this.orbit((now.x - before.x) * radiansPerPoint, (before.y - now.y) * radiansPerPoint);
    } else {
      this.pan(now);
    }
  }

  /** What was grabbed stays under the finger, but a drag near the horizon does not throw the eye away. */
  private pan({ x, y }: Touch): void {
    const under = this.pose.ray(x, y).intersectPlane(new Plane(zenith, -this.pivot.z), new Vector3());
    if (under) this.take(this.pose.movedTo(this.pivot.clone().sub(under).clampLength(0, this.pivot.distanceTo(this.pose.eye) / 2).add(this.pose.eye)));
  }

  private orbit(turn: number, tilt: number): void {
    const { eye, heading, pitch } = this.pose, tilted = Math.min(Math.max(pitch + tilt, -Math.PI / 2), Math.max(pitch, 0.2));
    const arm = eye.clone().sub(this.pivot).applyAxisAngle(this.pose.right(), tilted - pitch).applyAxisAngle(zenith, -turn);
    this.take(new Pose(arm.add(this.pivot), (heading + turn) % (2 * Math.PI), tilted));
  }

  private zoom(factor: number): void {
    this.take(this.pose.movedTo(this.pivot.clone().lerp(this.pose.eye, factor)));
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const now = { x: event.clientX, y: event.clientY, at: performance.now() };
    if (now.x !== this.wheeled.x || now.y !== this.wheeled.y || now.at > this.wheeled.at + 400) this.grab(now);
    this.wheeled = now;
    this.zoom(Math.exp(event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30) * zoomPerWheelPoint));
  }
}
