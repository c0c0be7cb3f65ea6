import { remembered } from './dom';
import type { Act, Frame, Sighting } from './protocol';

const patienceMs = 8000;

/** The master has answered no, and asking again will not help. */
export class ShutOut extends Error {}
/** This one request was not taken. */
export class Refused extends Error {}

/** A JSON header, and then arrays that each start at a multiple of four bytes. */
export class Packet<T> {
  readonly header: T;
  private at = 4;

  constructor(private readonly bytes: ArrayBuffer) {
    this.header = parse<T>(this.take(new DataView(bytes).getUint32(0, true)));
  }

  take(count: number): ArrayBuffer {
    const part = this.bytes.slice(this.at, this.at + count);
    this.at += Math.ceil(count / 4) * 4;
    return part;
  }
}

/** Plain HTTPS requests, since iOS may refuse a WebSocket to a certificate that was accepted by hand. */
export class Link {
  private token = remembered('sessionStorage', 'token');
  private joining: Promise<void> | null = null;

  constructor(private readonly secret: string, private readonly name: () => string, private readonly onJoin: () => void) {}

  async frame(request: object): Promise<[Frame, Blob[]]> {
    const bytes = await this.post('frame', JSON.stringify(request));
    let at = 4 + new DataView(bytes).getUint32(0, true);
    const frame = parse<Frame>(bytes.slice(4, at));
    const panes = frame.picture?.panes ?? [];
    return [frame, panes.map((pane) => new Blob([bytes.slice(at, (at += pane.bytes))], { type: 'image/jpeg' }))];
  }

  async sighting(picture: Blob): Promise<Sighting | null> {
    const answer = parse<Sighting | { found: false }>(await this.post('sighting', picture));
    return answer.found ? answer : null;
  }

  /** Returns a line for the user, which may be empty. */
  async act(act: Act): Promise<string> {
    return parse<{ say: string }>(await this.post('act', JSON.stringify(act))).say;
  }

  async view<T>(request: object): Promise<T> {
    return parse<T>(await this.post('view', JSON.stringify(request)));
  }

  async packet<T>(route: 'tile' | 'water', request: object): Promise<Packet<T>> {
    return new Packet<T>(await this.post(route, JSON.stringify(request)));
  }

  private async post(route: string, body: BodyInit): Promise<ArrayBuffer> {
    const token = this.token;
    let answer = token ? await request(route, token, body) : null;
    if (!answer || answer.status === 401) {
      // The master forgets a device that has long been away.
      if (this.token === token) await (this.joining ??= this.join().finally(() => (this.joining = null)));
      answer = await request(route, this.token, body);
    }
    return accepted(answer);
  }

  private async join(): Promise<void> {
    const answer = await request('join', this.secret, JSON.stringify({ name: this.name() }));
    if (answer.status === 401) throw new ShutOut('This code is no longer valid. Scan the new one.');
    this.token = remembered('sessionStorage', 'token', parse<{ token: string }>(accepted(answer)).token);
    this.onJoin();
  }
}

interface Answer { status: number; bytes: ArrayBuffer }

async function request(route: string, bearer: string, body: BodyInit): Promise<Answer> {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), patienceMs);
  try {
    const headers = { Authorization: `Bearer ${bearer}` };
    const response = await fetch(`/api/${route}`, { method: 'POST', headers, body, signal: abort.signal });
    return { status: response.status, bytes: await response.arrayBuffer() };
  } finally {
    clearTimeout(timer);
  }
}

function accepted({ status, bytes }: Answer): ArrayBuffer {
  if (status === 200) return bytes;
  const text = new TextDecoder().decode(bytes);
  throw status === 403 ? new ShutOut(text) : new Refused(text);
}

function parse<T>(bytes: ArrayBuffer): T {
  return JSON.parse(new TextDecoder().decode(bytes)) as T;
}
