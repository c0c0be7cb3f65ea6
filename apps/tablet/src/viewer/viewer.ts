import { Vector3 } from 'three';
import { byId, make, pause, remembered, showClock, showState, toast } from '../dom';
import { Link, Refused, ShutOut } from '../link';
import type { Act, Unit } from '../protocol';
import { colourings, rampOf, type Colouring } from './colours';
import { Controls, type Choice } from './controls';
import { Labels } from './labels';
import { Navigation } from './navigation';
import { listed, Pose, slope } from './pose';
import type { Brief, Place, Reading, SceneBrief, WaterHeader, WaterRequest } from './protocol';
import { WaterFrame } from './water_frame';
import { World } from './world';

const playingSeconds = 60;
const mostWaterPixels = 1e6;
/** Water is asked for this far beyond each side of the page, as a share of it, so that a small turn uncovers none. */
const waterMargin = 0.08;

/** The flood from a camera of the browser's own. Only its water comes from the master, and nothing waits for that. */
export class Viewer {
  private readonly link: Link;
  private readonly world: World;
  private readonly labels = new Labels();
  private readonly navigation: Navigation;
  private readonly controls: Controls;
  private readonly choice: Choice = { time: 0, playing: false, following: true, colouring: 'depth', unit: 'm' };
  private scene: SceneBrief | undefined;
  private brief: Brief | undefined;
  private reading: Reading | null = null;
  private waterFor = '';
  private trouble = '';
  private running = true;
  private drawnFrom: Pose | null = null;
  private acting = Promise.resolve();

  /** `view` is the end of a link, or empty. Throws if there is no WebGL. */
  constructor(private readonly secret: string, name: () => string, private readonly view: string, private readonly onShutOut: (why: string) => void) {
    const canvas = Object.assign(make('canvas'), { id: 'world' }), redraw = (): void => void (this.drawnFrom = null);
    this.link = new Link(secret, name, () => undefined);
    this.world = new World(canvas, this.link, redraw);
    this.navigation = new Navigation(byId('stage'), {
      hit: (ray) => this.world.hit(ray),
      allowed: (eye) => this.world.allowed(eye),
      moved: () => (this.choice.following = false),
      tapped: (x, y) => this.tap(x, y),
    });
    this.controls = new Controls(this.choice, { change: (choice) => this.change(choice), goTo: (place) => this.goTo(place), link: () => this.linkToView(), send: (act) => this.send(act) });
    byId('stage').append(canvas, this.labels.element);
    document.body.classList.add('exploring');
    window.addEventListener('resize', redraw);
  }

  run(): void {
    void this.repeat(() => this.fetchBrief());
    void this.repeat(() => this.fetchWater());
    let last = performance.now();
    const frame = (now: number): void => {
      this.advance(Math.min(Math.max(now - last, 0) / 1000, 0.5));
      last = now;
      if (this.running) requestAnimationFrame(frame);
    };
    requestAnimationFrame(frame);
  }

  private advance(seconds: number): void {
    const { scene, brief, choice, navigation, world } = this;
    if (!scene || !brief) return showState('offline', this.trouble || 'Connecting…');
    if (choice.playing) choice.time += (seconds * (scene.last - scene.first)) / playingSeconds;
    choice.time = Math.min(Math.max(choice.time, scene.first), brief.ready);
    choice.playing &&= choice.time < scene.last;
    navigation.advance(seconds);
    if (this.drawnFrom !== navigation.pose) {
      world.draw((this.drawnFrom = navigation.pose));
      this.labels.place(world);
    }
    this.controls.show(scene, brief);
    const loading = world.ground.missing > 0 || this.waterFor !== this.waterName();
    showState(this.trouble ? 'offline' : loading && !choice.playing ? 'lost' : 'whole', this.trouble || scene.name);
  }

  private change(wanted: Partial<Choice>): void {
    const { choice, scene, world } = this;
    Object.assign(choice, wanted);
    if (!scene) return;
    if (wanted.playing && choice.time >= scene.last) choice.time = scene.first;
    if (wanted.unit) remembered('localStorage', 'unit', wanted.unit);
    if (choice.colouring === 'speed' && !scene.hasSpeed) choice.colouring = 'depth';
    // Depths must not be shown in the colours of speeds.
    if (world.water.frame && world.water.frame.request.field !== this.waterWanted().field) this.dropWater();
    world.water.group.visible = choice.colouring !== 'none';
    world.water.colourBy(rampOf(choice.colouring, scene));
    this.showReading(this.reading);
  }

  private dropWater(): void {
    this.world.water.show(null);
    this.waterFor = '';
  }

  private showReading(reading: Reading | null): void {
    this.labels.setReading((this.reading = reading), this.choice.unit, this.scene?.datum ?? '');
    this.drawnFrom = null;
  }

  private goTo({ at, radius }: Place): void {
    const looking = new Pose(new Vector3(...at), this.navigation.pose.heading, -0.9);
    this.choice.following = false;
    this.navigation.glideTo(looking.movedTo(looking.forward().multiplyScalar(-12 * radius).add(looking.eye)));
  }

  private linkToView(): string {
    const { eye, heading, pitch } = this.navigation.pose, short = (digits: number) => (value: number) => Number(value.toFixed(digits));
    const parts = [...listed(eye).map(short(3)), ...[heading, pitch].map(short(6)), short(3)(this.choice.time), this.choice.colouring];
    return `${location.origin}/#${this.secret}/${parts.join()}`;
  }

  /** Starts at the link's view if it has a sound one, and else with the presenter. */
  private begin({ presenter, unit }: Brief): void {
    const parts = this.view.split(/,|%2C/i), [x = NaN, y = NaN, z = NaN, heading = NaN, pitch = NaN, time = NaN] = parts.map(parseFloat);
    const linked = [x, y, z, time].every((value) => Math.abs(value) < 1e9) && Math.abs(heading) < 100 && Math.abs(pitch) < 1.571;
    this.navigation.pose = Pose.of(linked ? { eye: [x, y, z], heading, pitch } : presenter);
    const colouring = Object.keys(colourings).find((each) => each === parts[6]) ?? 'depth';
    Object.assign(this.choice, { following: !linked, time: linked ? time : presenter.time, colouring: colouring as Colouring, unit: (remembered('localStorage', 'unit') || unit) as Unit });
  }

  private tap(x: number, y: number): void {
    const ray = this.navigation.pose.ray(x, y), kind = this.controls.change();
    const along = { eye: listed(ray.origin), toward: listed(ray.direction), time: this.world.water.frame?.header.time ?? this.choice.time };
    if (kind) return this.send({ do: 'what_if', step: 'point', kind, ...along });
    this.link.view<{ reading: Reading | null }>(along).then(({ reading }) => this.showReading(reading), () => toast('That did not reach the room. Try again.'));
  }

  /** In order, one at a time. */
  private send(act: Act): void {
    this.acting = this.acting.then(() => this.link.act(act)).then(toast, (error) => toast(error instanceof Refused ? error.message : 'That did not reach the room. Try again.'));
  }

  /** Each of these returns how long to rest for. */
  private async repeat(fetch: () => Promise<number>): Promise<void> {
    while (this.running) {
      try {
        await pause(document.hidden ? 500 : await fetch());
      } catch (error) {
        this.trouble = error instanceof Refused ? error.message : 'Reconnecting…';
        if (error instanceof ShutOut) {
          this.running = false;
          this.onShutOut(error.message);
        }
        await pause(1000);
      }
    }
  }

  private async fetchBrief(): Promise<number> {
    const brief = await this.link.view<Brief>({ scene: this.scene?.version ?? 0 }), { scene } = brief, before = this.brief;
    this.brief = brief;
    this.trouble = '';
    if (!before) this.begin(brief);
    if (scene) {
      // Another run's water must not stand under this one's label. A new simulation is watched as it is computed.
      this.dropWater();
      if (before && brief.ready < scene.last && !this.choice.following) Object.assign(this.choice, { time: scene.first, playing: true });
      this.scene = scene;
      this.reading = null;
      this.world.setUp(scene);
      this.controls.setUp(scene);
      this.labels.setPlaces(scene.places);
      this.change({});
    }
    if (String(brief.sketch) !== String(before?.sketch ?? [])) {
      this.labels.setSketch(brief.sketch);
      this.drawnFrom = null;
    }
    if (!this.choice.following) return 400;
    this.choice.time = brief.presenter.time;
    this.navigation.glideTo(Pose.of(brief.presenter));
    return 100;
  }

  private waterWanted(): WaterRequest {
    const scale = Math.min(1, Math.sqrt(mostWaterPixels / innerWidth / innerHeight), 2000 / Math.max(innerWidth, innerHeight));
    const widened = (points: number): number => Math.round(points * scale) + 2 * Math.round(points * scale * waterMargin);
    const { eye, heading, pitch } = this.navigation.pose, height = widened(innerHeight), field = this.choice.colouring === 'speed' ? 'speed' : 'depth';
    return { eye: listed(eye), heading, pitch, slope: (slope * height) / (innerHeight * scale), width: widened(innerWidth), height, time: this.choice.time, field };
  }

  private waterName(): string {
    return JSON.stringify([this.scene?.version, this.waterWanted()]);
  }

  /** One frame at a time, so a slow link gets fewer. */
  private async fetchWater(): Promise<number> {
    const { scene } = this, request = this.waterWanted(), name = this.waterName();
    if (!scene || name === this.waterFor) return 20;
    const frame = new WaterFrame(request, await this.link.packet<WaterHeader>('water', request));
    if (scene !== this.scene || request.field !== this.waterWanted().field) return 0;
    this.waterFor = name;
    this.world.water.show(frame);
    showClock(frame.header, frame.header.label);
    this.showReading(this.reading?.time === frame.header.time ? this.reading : null);
    return 20;
  }
}
