// What a compiled program and the host boundary know of each other. Types only.

/** A set of bits: join is `|`. */
export type Label = number;

/** An index into the manifest's places. */
export type PlaceId = number;

/** One step of the path that explains a stop. */
export type Step = [place: PlaceId, message: string];

export interface Place {
  file: string;
  line: number;
  column: number;
  /** For a check: its diagnostic code, what is being written (`the output`, `variable y`), and what to do. */
  check?: {
    code: string;
    sink: string;
    advice: string;
    /** Ways that a secret may get here. The first whose port brought an offending label, or is -1, is shown. */
    paths: { port: number; steps: Step[] }[];
  };
  /**
   * For a `throw`: the ports (bit `id % 30`) that may influence it. Its value may be quoted at top level while none
   * of them has brought anything above the console's label. Absent when only the rule for engine messages allows it.
   */
  quotable?: number;
}

/** The policy's labels for entering data: `null` is `?`, `*` stands for every other key, and a key alone is refused. */
export type DataLabels = Label | null | { keys: [key: string, labels?: DataLabels][] };

/** The cell to raise by a value's run-time label, and the layout of the value's parts; -1 where none is needed. */
export type Slot = [cell: number, layout: number];

/** Where the labels inside an entering object go. Layouts may form cycles. */
export interface Layout {
  /**
   * Raised by the label of `*` in the policy when the object is not a plain list, since its keys are then data, and by a
   * mark on a Set's member or a Map's key, since equal ones collapse. -1 where none is needed.
   */
  shape: number;
  keys: [key: string, slot: Slot][];
  /** Any other key whose class is not `name`, and whichever of `members` and `values` has no slot. */
  elements: Slot;
  /** Any other key. */
  others: Slot;
  /** A Set's members, or a Map's keys. */
  members?: Slot;
  /** A Map's values. */
  values?: Slot;
  /** For the contents of a collection: the policy's labels for all that is below, raised when an object arrives. */
  labels?: [cell: number, label: Label][];
}

export interface Port {
  kind: "input" | "host" | "export";
  name: string;
  labels: DataLabels;
  /** For an export: `null` is `?`. */
  returns?: Label | null;
  /** Whether a call of it gives a promise. */
  async?: boolean;
  /** For an export: whether it is read, and not called. */
  data?: boolean;
  /** For a host function: the label of a failure that can be caught, and whether only the program's own handlers may. */
  throws?: Label;
  unexpected?: boolean;
  pure?: boolean;
  slot: Slot;
  place: PlaceId;
}

export interface Manifest {
  /** Lower labels first; for principal sets, `public` and each principal. */
  labels: [name: string, label: Label][];
  principals: boolean;
  console: Label;
  /** The join of the labels that the program gives its own data, by annotation or cast. They count as entered. */
  constants: Label;
  /** Whether the top level may leave work pending. */
  waits: boolean;
  places: Place[];
  ports: Port[];
  layouts: Layout[];
}

/** The labels of an instance's heap. */
export interface Cells {
  raise(cell: number, label: Label, place: PlaceId): void;
  /** Before an exported call admits its arguments: clears the cells that no surviving object uses. */
  restart(): void;
}

/** What the program calls. Values that it passes are already copied and checked. */
export interface Boundary {
  /** By port: the join of the labels that it has brought. */
  entered: Label[];
  /** By port: whether it is an input that the program has not asked for yet. */
  unread: boolean[];
  /** Admits the inputs, and raises the cells for them. The program's first statement. */
  open(cells?: Cells): void;
  /** An input (the same copy each time), or the running export's array of arguments. */
  receive(port: number, place: PlaceId, optional?: boolean): unknown;
  output(label: Label, value: unknown): void;
  log(method: string, args: unknown[]): void;
  host(port: number, args: unknown[], place: PlaceId): unknown;
  /** An entry's result. `label` matters only where `returns` is `?`. */
  reply(value: unknown, label?: Label): void;
  /** An entry's failure: the text of what the export threw, and where. The instance lives on. */
  reject(text: string, place: PlaceId, label?: Label): void;
}

/** Runs the top level, and returns one function for each export port, in their order. */
export type Body = (boundary: Boundary) => (() => void)[];
