import { Matrix4, Ray, Vector3 } from 'three';
import type { Vec3 } from '../geometry';

/** The tangent of half the vertical field of view, which is the window's. */
export const slope = Math.tan(Math.PI / 8);
export const zenith = new Vector3(0, 0, 1);

export const listed = (vector: Vector3): Vec3 => [vector.x, vector.y, vector.z];

/** An eye with no roll, in the scene's coordinates. The heading is clockwise from north. */
export class Pose {
  constructor(readonly eye = new Vector3(), readonly heading = 0, readonly pitch = 0) {}

  static of({ eye, heading, pitch }: { eye: Vec3; heading: number; pitch: number }): Pose {
    return new Pose(new Vector3(...eye), heading, pitch);
  }

  forward(): Vector3 {
    const level = Math.cos(this.pitch);
    return new Vector3(Math.sin(this.heading) * level, Math.cos(this.heading) * level, Math.sin(this.pitch));
  }

  right(): Vector3 {
    return new Vector3(Math.cos(this.heading), -Math.sin(this.heading), 0);
  }

  sceneFromView(): Matrix4 {
    const right = this.right(), back = this.forward().negate();
    return new Matrix4().makeBasis(right, back.clone().cross(right), back).setPosition(this.eye);
  }

  /** Through a point of the page. */
  ray(x: number, y: number): Ray {
    const perPoint = (2 * slope) / innerHeight;
    const way = new Vector3((x - innerWidth / 2) * perPoint, (innerHeight / 2 - y) * perPoint, -1);
    return new Ray(this.eye.clone(), way.transformDirection(this.sceneFromView()));
  }

  movedTo(eye: Vector3): Pose {
    return new Pose(eye, this.heading, this.pitch);
  }

  /** That share of the way to another, turning the shorter way. */
  toward(other: Pose, share: number): Pose {
    const turn = Math.atan2(Math.sin(other.heading - this.heading), Math.cos(other.heading - this.heading));
    return new Pose(this.eye.clone().lerp(other.eye, share), this.heading + turn * share, this.pitch + (other.pitch - this.pitch) * share);
  }

  equals(other: Pose): boolean {
    return this.eye.equals(other.eye) && this.heading === other.heading && this.pitch === other.pitch;
  }
}
