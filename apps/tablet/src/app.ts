import { everyFrame, type Camera } from './camera';
import { byId, pause, remembered, setText, showState, toast } from './dom';
import type { Vec3 } from './geometry';
import { listenForGestures } from './gestures';
import { Layer } from './layer';
import { Link, Refused, ShutOut } from './link';
import { Lookout } from './lookout';
import { Panels } from './panels';
import type { Act, Setup, Sight, Status } from './protocol';
import { Tracker } from './tracker';

const cameraBytesPerMs = 600;
/** An overlay that the master has not confirmed for this long may no longer match the walls. */
const staleMs = 3000;

/** A device in the room: it keeps up with the master, and with where it is. */
export class App {
  readonly layer = new Layer(byId<HTMLCanvasElement>('layer'), () => (this.has.picture = 0));
  readonly tracker = new Tracker();
  readonly panels: Panels;
  private readonly link: Link;
  private readonly lookout = new Lookout();
  private camera: Camera | null = null;
  private stopDrawing = (): void => undefined;
  private has = { setup: 0, status: 0, picture: 0 };
  private setup: Setup | undefined;
  private status: Status | undefined;
  private head: Vec3 | undefined;
  private unit = remembered('localStorage', 'unit');
  private heardAt = -Infinity;
  private trouble = '';
  private running = false;
  private acts: Act[] = [];
  private wake = (): void => undefined;

  constructor(secret: string, name: () => string, ways: HTMLElement, private readonly onShutOut: (why: string) => void) {
    this.link = new Link(secret, name, () => (this.has = { setup: 0, status: 0, picture: 0 }));
    this.panels = new Panels((act) => this.send(act), (unit) => (this.unit = remembered('localStorage', 'unit', unit)), ways);
    listenForGestures(byId('stage'), {
      tap: (spot) => this.tap(spot),
      swipe: (by) => this.send({ do: 'step', by }),
      drag: (points) => {
        const sight = this.camera ? null : this.sight();
        if (sight) this.lookout.drag(points, sight);
      },
    });
    for (const event of ['online', 'visibilitychange']) window.addEventListener(event, () => this.wake(), true);
  }

  /** With none, it shows the walls' own view. */
  use(camera: Camera | null): void {
    this.release();
    this.camera = camera;
    this.has.picture = 0;
    if (camera) {
      camera.run((onCanvas) => this.draw(onCanvas));
      void this.keepLooking(camera);
    } else {
      this.stopDrawing = everyFrame(() => this.draw(true));
    }
    if (!this.running) void this.keepUp();
  }

  /** Lets go of the camera, which only one user may have. */
  release(): void {
    const camera = this.camera;
    this.camera = null;
    camera?.close();
    this.stopDrawing();
    this.tracker.forget();
    this.layer.clear();
  }

  private sight(): Sight | null {
    if (!this.camera) return this.setup && this.head ? this.lookout.sight(this.setup, this.head) : null;
    const pose = this.tracker.pose(this.camera.motion(), performance.now());
    // The picture covers the page, and what does not fit is cut from both sides.
    const [width, height] = this.camera.size();
    const focal = this.tracker.focal * Math.max(width, height) * Math.max(innerWidth / width, innerHeight / height);
    return pose && { position: pose.position, axes: pose.axes, slopes: [innerWidth / 2 / focal, innerHeight / 2 / focal], points: innerWidth };
  }

  private draw(onCanvas: boolean): void {
    const linked = performance.now() - this.heardAt < staleMs, sight = this.sight();
    this.layer.draw(linked ? sight : null, onCanvas);
    const hint = this.status?.notes.some((note) => note.own) || this.panels.change() || !this.panels.tool ? '' : this.panels.tool.hint;
    const [state, label, advice] =
      !linked ? ['offline', this.setup ? 'Reconnecting…' : 'Connecting…', this.trouble]
      : !this.setup ? ['offline', 'Opening the scene…', '']
      : !this.camera ? ['touch', 'Wall view', hint && hint.replace('Point at', 'Tap')]
      : sight ? ['tracking', 'Tracking', hint && `${hint}, and tap`]
      : ['lost', this.tracker.everFound ? 'Tracking lost' : 'Looking for tags', 'Point the camera at the square tags on the screens'];
    showState(state, label);
    setText(byId('advice'), advice);
  }

  private tap(spot: [number, number]): void {
    const sight = this.sight(), tool = this.panels.tool?.name;
    if (!sight || !tool) return toast('This device does not know where it is pointing yet.');
    const kind = this.panels.change();
    if (kind) return this.send({ do: 'what_if', step: 'point', kind, sight, spot: this.camera ? [0, 0] : spot });
    this.panels.turnTo('marks');
    this.send({ do: 'use', tool, sight, spot: this.camera ? [0, 0] : spot });
  }

  /** In order, one at a time. Of a slider's many values only the latest waits. */
  private send(act: Act): void {
    const slides = ['overlay', 'radius', 'time'].includes(act.do);
    if (slides && this.acts.length > 1 && this.acts[this.acts.length - 1]?.do === act.do) this.acts.pop();
    if (this.acts.push(act) === 1) void this.sendAll();
  }

  private async sendAll(): Promise<void> {
    for (let act = this.acts[0]; act; this.acts.shift(), act = this.acts[0]) {
      try {
        toast(await this.link.act(act));
      } catch (error) {
        toast(error instanceof Refused ? error.message : 'That did not reach the room. Try again.');
        this.acts.length = 1;
      }
      this.wake();
      await pause(40);
    }
  }

  /** Returns whether anything had changed. */
  private async fetchFrame(): Promise<boolean> {
    const { camera } = this;
    const tags = camera ? this.tracker.tagsNeeded(camera.motion(), performance.now()) : 'none';
    const [frame, jpegs] = await this.link.frame({ ...this.has, sight: this.sight(), camera: camera !== null, tags, unit: this.unit || null });
    this.head = frame.head;
    if (frame.setup) {
      this.setup = frame.setup;
      this.has.setup = frame.setup.version;
      this.tracker.roomIsMeasured = frame.setup.measured;
      this.layer.setScreens(frame.setup.screens);
      this.panels.setUp(frame.setup);
    }
    if (frame.status) {
      this.has.status = frame.status.version;
      this.panels.show((this.status = frame.status));
    }
    if (frame.picture && camera === this.camera) {
      await this.layer.setPanes(frame.picture.panes, jpegs);
      this.has.picture = frame.picture.version;
    } else if (!this.sight()) {
      // What it holds would be out of date by the time that it is found again.
      this.layer.clear();
      this.has.picture = 0;
    }
    this.heardAt = performance.now();
    return Boolean(frame.picture ?? frame.status);
  }

  private async keepUp(): Promise<void> {
    for (this.running = true; this.running; ) {
      const start = performance.now();
      let intervalMs = 1000;
      try {
        if (!document.hidden) intervalMs = (await this.fetchFrame()) ? 33 : 100;
        this.trouble = '';
      } catch (error) {
        this.trouble = error instanceof Refused ? error.message : this.setup ? 'Check that this device is on the room’s network' : '';
        if (error instanceof ShutOut) {
          this.running = false;
          this.release();
          this.onShutOut(error.message);
        }
      }
      await Promise.race([pause(intervalMs - (performance.now() - start)), new Promise<void>((wake) => (this.wake = wake))]);
    }
  }

  private async keepLooking(camera: Camera): Promise<void> {
    while (this.camera === camera) {
      const start = performance.now();
      let intervalMs = 500;
      try {
        const shot = document.hidden ? null : await camera.shoot();
        const sighting = shot && (await this.link.sighting(shot.picture));
        if (shot && this.camera === camera) this.tracker.correct(sighting, shot.motion, shot.at);
        const carried = this.tracker.tagsNeeded(camera.motion(), performance.now()) === 'none';
        if (shot) intervalMs = Math.max(carried ? 1000 : shot.motion ? 200 : 100, shot.picture.size / cameraBytesPerMs);
      } catch {
        // The frames' loop tells the user of a lost link, and the tracker of a lost camera.
      }
      await pause(intervalMs - (performance.now() - start));
    }
  }
}
