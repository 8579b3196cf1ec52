// What the server, the extension and the view say to each other. The server's side of `Query` and
// `View` is in server/ide/src/features/graph.

/** A value of a signal: a Boolean, a number of a range, or a name of an enumeration. */
export type Scalar = boolean | number | string;

/** The type of a signal that is not Boolean: a range with both ends included, or an enumeration. */
export type Type = { min: number; max: number } | string[];

/**
 * The input history of a walk. A step gives the names of the Boolean inputs that are true, or values
 * by name. Any other input has the least value of its type.
 */
export type History = (string[] | Record<string, Scalar>)[];

export interface Query {
  /** Show this output's own skeleton. */
  output?: string | undefined;
  history?: History | undefined;
  /** Without a history: go to this state by a shortest way. */
  state?: number | undefined;
  /** Without a history: end on inputs that leave this output open. */
  focus?: string | undefined;
  /** Draw all of the skeleton even if that is hard to read. */
  all?: boolean | undefined;
  /** Which histories the skeleton compares; by default, runs. */
  over?: "runs" | "implementations" | undefined;
}

/** The kind of a label. `fixed` is one value of a type that is not Boolean. */
export type Value = "true" | "false" | "fixed" | "open";

export interface View {
  /** Whether better answers may follow without another edit. */
  busy: boolean;
  /** Whether the scene belongs to an earlier version of the text. */
  stale: boolean;
  /** What the reader must know: why the scene is missing, or only a part. */
  notes: string[];
  outputs: { name: string; open: boolean }[];
  /** The types of the signals that are not Boolean, by name. */
  types?: Record<string, Type>;
  /** How a formula writes a signal, where that is not its name: `r[0]` for `r_0`. */
  written?: Record<string, string>;
  scene: Scene | null;
}

export interface Scene {
  summary: string;
  dot: string;
  /** Whether `Query.all` makes a difference. */
  expandable: boolean;
  details: Details;
  walk: Walk;
}

export interface Case {
  value: Value;
  /** The value or the set of values, for an output that is not Boolean. */
  shown?: string;
  when: string | null;
  by: string | null;
}

export interface Details {
  state: number;
  /** `moreCases` says how many are left out of a long list. */
  outputs: { name: string; cases: Case[]; moreCases?: number }[];
  /** The conditions along a shortest way from the initial state. */
  way: { when: string; steps: number }[];
  arrivals: { from: number; when: string }[];
  /** How many arrivals are left out of the list. */
  moreArrivals: number;
}

export interface Step {
  state: number;
  inputs: Scalar[];
  values: Value[] | null;
  /** The value or the set of values of each output that is not Boolean. */
  shown?: (string | null)[];
  /** Over implementations: the value that one of them gives each output, where the spec forces none. */
  chosen?: (Scalar | null)[];
}

export interface Walk {
  inputs: string[];
  outputs: string[];
  /** Never empty. The last step is the current one. Its values are null if it is blocked. */
  steps: Step[];
  /** Where the current inputs lead. */
  next: number | null;
  /** Why they lead nowhere. */
  blocked: string | null;
}

export type ToView =
  { type: "open"; query: Query } | { type: "changed" } | { type: "answer"; id: number; view: View };

export type FromView =
  { type: "ready" } | { type: "ask"; id: number; query: Query } | { type: "export"; svg: string };
