// What the server, the extension and the view say to each other. The server's side of `Query` and
// `View` is in server/ide/src/features/graph.

/** A value of a signal: a Boolean, a number of a range, or a name of an enumeration. */
export type Scalar = boolean | number | string;

/** The type of a signal that is not Boolean: a range with both ends included, or an enumeration. */
export type Type = { min: number; max: number } | string[];

/** One step of a walk, by the names of signals. An input that it leaves out gets a value that can be taken. */
export interface WantedStep {
  /** The walk is blocked where no run has these. */
  inputs: [string, Scalar][];
  /** Values that signals take if some run lets them, the earlier ones first. */
  wishes: [string, Scalar][];
}

/** The trace of a message. */
export type Story =
  | { kind: "open" | "future"; output: string }
  | { kind: "conflict"; index: number }
  | { kind: "unrealizable" | "unsatisfiable" | "separation" | "contest" };

export type PictureKind = "skeleton" | "summary";

/** The walk is the first of these that is given: a `story` that is not `edited`, `steps`, `state`, `focus`. */
export interface Query {
  /** The output whose own skeleton or summary to show. */
  output?: string | undefined;
  /** By default, the one that suits the story. */
  picture?: PictureKind | undefined;
  story?: Story | undefined;
  /** Whether the user has changed the walk of the story. */
  edited?: boolean | undefined;
  steps?: WantedStep[] | undefined;
  /** Go to this state by a shortest way. */
  state?: number | undefined;
  /** End on inputs that leave this output open. */
  focus?: string | undefined;
  /** The step and the output whose value is to be explained. */
  pointedAt?: [number, string] | undefined;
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
  /** Whether asking again at once may give more. No status tells of that. */
  pending: boolean;
  /** Whether all this belongs to an earlier version of the text. */
  stale: boolean;
  /** What the reader must know: why the picture is missing, or only a part. */
  notes: string[];
  /** `summarised` says whether an output has a summary. */
  outputs: { name: string; open: boolean; summarised: boolean }[];
  /** The types of the signals that are not Boolean, by name. */
  types?: Record<string, Type>;
  /** How a formula writes a signal, where that is not its name: `r[0]` for `r_0`. */
  written?: Record<string, string>;
  stories: Story[];
  diagram: Diagram | null;
  /** The places in the text that the diagram speaks of. */
  marks: Range[];
  /** Which picture this is, and of which output if it is of one. */
  picture: PictureKind;
  output: string | null;
  scene: Scene | null;
  summary: Summary | null;
}

export interface Range {
  start: { line: number; character: number };
  end: { line: number; character: number };
}

/** The view of a server that has nothing to show but this note. */
export function emptyView(note: string): View {
  return {
    ...{ busy: false, pending: false, stale: false, notes: [note], outputs: [], stories: [], marks: [] },
    ...{ diagram: null, picture: "skeleton", output: null, scene: null, summary: null },
  };
}

export interface Diagram {
  /** The walk as it came out. The last is the current step. */
  steps: WantedStep[];
  /** The step of the first column. A story may have columns past the current step. */
  firstColumn: number;
  rows: Row[];
  /** Those of the story. */
  headline: string | null;
  remarks: string[];
  /** Each is about the mark at the same place in the list, unless a value is pointed at. */
  pointers: string[];
  /** Why no run has the inputs of the current step, if none has. */
  blocked: string | null;
  /** What forces the value that is pointed at, why there are no values, or how a contest will be lost. */
  explanation: string | null;
  /** Whether the values are still to come. */
  provisional: boolean;
  /** Whether the user sets the outputs, and not the inputs. */
  contest: boolean;
}

export interface Row {
  name: string;
  title: string;
  role: "input" | "output" | "definition";
  /** Whether the story does without it. */
  folded: boolean;
  /** The value at the current step, if the user can set that. */
  value?: Scalar;
  cells: Cell[];
}

export interface Cell {
  kind: Value | "clash" | "none";
  /** The value or the set of values, for a signal that is not Boolean. */
  shown?: string;
  /** The values that the user can choose from. It is empty where they are too many to list. */
  options?: Scalar[];
  /** By the user, or over implementations by synthesis. */
  chosen?: boolean;
  /** Whether the story's message leaves it out. */
  faint?: boolean;
}

export interface Summary {
  size: string;
  dot: string;
  /** The ids of the nodes and edges that the walk has passed, and of the node that it ends in. */
  walked: string[];
  current: string | null;
}

export interface Scene {
  summary: string;
  dot: string;
  /** Whether it has the paper's notation. */
  paper: boolean;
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

/** The way of the diagram's inputs through the skeleton. */
export interface Walk {
  /** Never empty. */
  steps: { state: number }[];
  /** Where the current inputs lead. */
  next: number | null;
}

export type ToView =
  { type: "open"; query: Query } | { type: "changed" } | { type: "answer"; id: number; view: View };

export type FromView =
  | { type: "ready" }
  | { type: "ask"; id: number; query: Query }
  | { type: "mark"; ranges: Range[] }
  | { type: "reveal"; mark: number }
  | { type: "export"; svg: string };
