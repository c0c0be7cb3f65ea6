import { App } from './app';
import { VideoCamera } from './camera';
import { button, byId, fill, make, remembered, setText, toast } from './dom';
import { Viewer } from './viewer/viewer';
import { hasWebXr, XrCamera } from './xr';

function closeDoor(why: string): void {
  byId('door').hidden = false;
  byId('entry').hidden = true;
  setText(byId('welcome'), why);
}

/** The secret comes after the # of the link, and any view after that. It is taken out of the address, where onlookers and the history would have it. */
function takeSecret(): string {
  const [given = '', view = ''] = location.hash.slice(1).split('/');
  if (!/^[\w-]+$/.test(given)) return remembered('sessionStorage', 'secret');
  if (given !== remembered('sessionStorage', 'secret')) remembered('sessionStorage', 'token', '');
  remembered('sessionStorage', 'view', view);
  history.replaceState(null, '', '/');
  return remembered('sessionStorage', 'secret', given);
}

async function start(secret: string): Promise<void> {
  const name = byId<HTMLInputElement>('name'), laterWays = make('div', 'stack');
  name.value = remembered('localStorage', 'name');
  name.placeholder = Math.min(screen.width, screen.height) < 600 ? 'Phone' : 'Tablet';
  const ownName = (): string => remembered('localStorage', 'name', name.value.trim()) || name.placeholder;
  const shutOut = (why: string): void => {
    for (const key of ['secret', 'token']) remembered('sessionStorage', key, '');
    closeDoor(why);
  };
  const view = remembered('sessionStorage', 'view');
  const explore = (): void => {
    try {
      new Viewer(secret, ownName, view, shutOut).run();
      byId('door').hidden = true;
    } catch {
      closeDoor('This browser cannot draw in 3D, as it has no WebGL.');
    }
  };
  if (view) return explore();
  const app = new App(secret, ownName, laterWays, shutOut);

  let way = 0;
  const withoutCamera = (): void => app.use(null);
  const withCamera = async (): Promise<void> => {
    const camera = new VideoCamera(byId<HTMLVideoElement>('video'));
    try {
      await camera.open();
      app.use(camera);
    } catch {
      camera.close();
      withoutCamera();
      toast('The camera cannot be used, so here is the walls’ view. Tap it to measure.');
    }
  };
  const withXr = async (): Promise<void> => {
    const own = way;
    try {
      app.use(await XrCamera.open(app.layer.gl, () => app.tracker.forget(), () => way === own && void enter(withCamera)));
      document.body.classList.add('xr');
    } catch {
      await withCamera();
    }
  };
  const enter = async (how: () => Promise<void> | void): Promise<void> => {
    way++;
    app.release();
    document.body.classList.remove('xr');
    byId('door').hidden = true;
    app.panels.turnTo('marks');
    await how();
  };

  const ways: [string, () => Promise<void> | void][] = [['Use the camera', withCamera], ['Go without the camera', withoutCamera]];
  if (await hasWebXr()) ways.unshift(['Use the camera, with AR tracking', withXr]);
  for (const list of [byId('ways'), laterWays]) fill(list, ways.map(([label, how]) => button('', () => void enter(how), label)));
  byId('ways').append(button('', explore, 'Explore in 3D'));
  byId('entry').hidden = false;
}

window.addEventListener('hashchange', () => location.reload());
const secret = takeSecret();
if (secret) {
  start(secret).catch((error: Error) => closeDoor(error.message));
} else {
  closeDoor('Scan the QR code on the room’s screens to join.');
}
