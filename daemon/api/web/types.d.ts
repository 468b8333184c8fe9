// The parts of the API that the page reads. Only tsc uses this file.

interface State {
  name: string;
  model: string;
  modules: number;
  geometry: Geometry;
  bus: string;
  online: boolean;
  reason: string | null;
  takeover: string | null;
  page: string | null;
  notifying: boolean;
  text: string;
  light: { state: "ON" | "OFF"; brightness: number };
  pages: Record<string, Content>;
  texts: Record<string, string>;
  sources: Record<string, Source>;
  configured: string[];
  notifications: Content[];
  warnings: string[];
}

interface Source {
  topic: string;
  received: string | null;
  problem: string | null;
}

interface Content {
  id?: string | number;
  [key: string]: unknown;
}

interface ModulePicture {
  cells: number[];
  colon: boolean;
  apostrophe: boolean;
  brightness: number;
  step_ms?: number;
  elapsed_ms?: number;
}

interface Geometry {
  kind: "digits" | "alphanumeric" | "matrix";
  width: number;
  height: number;
  points: boolean;
  colon_after: number;
  apostrophe_after: number;
}

interface Parameter {
  name: string;
  type: string;
  help?: string;
  required?: boolean;
  min?: number;
  max?: number;
  max_length?: number;
  choices?: string[];
  // The page's own forms add these.
  example?: string;
  width?: number;
}

interface Command {
  name: string;
  help: string;
  arguments: Parameter[];
}

interface Model {
  name: string;
  title: string;
  brightness_levels: number;
  commands: Command[];
}

interface Broker {
  connected: boolean;
  reason: string | null;
  host: string;
  port: number;
  tls: boolean;
  prefix: string;
}

interface Bus {
  name: string;
  type: string;
  device: string;
  baud: number;
  online: boolean;
  reason: string | null;
  load_percent: number;
  frames: number;
  last_frames: string[];
}

interface Status {
  version: string;
  broker: Broker | null;
  buses: Bus[];
}

interface Topics {
  topics: { topic: string; values: { path: string | string[] | null; value: string }[] }[];
  truncated: boolean;
}

type StreamEvent =
  | { name: "state"; data: State }
  | { name: "picture"; data: { display: string; modules: ModulePicture[] } }
  | { name: "displays"; data: { displays: string[] } };

// The page's own shapes.

/** One request, as both doors take it. Path and topic start with the display's name. */
interface ApiRequest {
  method: string;
  path: string;
  body?: string;
  topic: string;
  /** The MQTT payload, where it is not the body. */
  message?: string;
  /** How the warnings that concern this request begin. */
  subject?: string;
}

/** The display that a form sends to. */
interface Target {
  name: string;
  modules: number;
  geometry: Geometry;
  model: Model;
  broker: Broker | null;
}

interface Widget<T> {
  node: HTMLElement;
  update(value: T): void;
}

interface Field {
  name: string;
  node: HTMLElement;
  control: HTMLElement;
  /** With orExample, an empty field gives its example. */
  read(orExample: boolean): unknown;
}
