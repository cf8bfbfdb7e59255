// What PageData writes, as far as the page reads it. report.schema.json describes `Report`.

export interface Site {
  method: string;
  file: string;
  line: number;
  via?: string;
  viaFile?: string;
  viaLine?: number;
}
export interface Prediction {
  speedup: number;
  low: number;
  high: number;
}
export interface Gains extends Prediction {
  throughput: number;
  throughputLow: number;
  throughputHigh: number;
}
export interface Waiting {
  needlessNanos: number;
  neededNanos: number;
  unknownNanos: number;
}
export interface Histogram {
  count: number;
  p50Nanos: number;
  p99Nanos: number;
  maxNanos: number;
  buckets: { fromNanos: number; toNanos: number; count: number }[];
}
export type Pairs = Record<string, number>;
export interface Run {
  wallNanos: number;
  threads: number;
  cores: number;
  attached: boolean;
  estimated: boolean;
  command: string;
}

export interface Finding extends Gains {
  rank: number;
  kind: string;
  remedy: string;
  upperBound: boolean;
  minor: boolean;
  ceiling: number;
  throughputCeiling: number;
  waitNanos: number;
  waitShare: number;
  waiting: Waiting;
  waits: Histogram;
  holds: Histogram;
  pairs: Pairs;
  conflicts: string[];
  siteDetails: {
    site: Site;
    sections: number;
    seenSections: number;
    holdNanos: number;
    waitNanos: number;
    causedWaitNanos: number;
    reads: string[];
    writes: string[];
  }[];
  writers: { site: Site; field: string; sections: number }[];
  blame: { holder: Site[]; waiter: Site[]; waiting: Waiting }[];
  gainByCores: (Gains & { cores: number; extrapolated: boolean })[];
  runs: (Gains & { label: string; waitNanos: number })[];
}

export interface Report {
  run: Run;
  pairs: Pairs;
  prediction: Prediction;
  findings: Finding[];
  replay: {
    originalNanos: number;
    ulcpFreeNanos: number;
    degradationNanos: number;
    wastedNanos: number;
  };
  groups: { sites: Site[]; pairs: number; gainNanos: number; share: number }[];
  time: { parts: { activity: string; nanos: number; share: number }[] };
  otherWaits: {
    site: Site;
    what: string;
    threads: number;
    waitNanos: number;
    p99Nanos: number;
    share: number;
  }[];
  runs: {
    label: string;
    run: Run;
    pairs: Pairs;
    prediction: Prediction;
    degradationShare: number;
    wastedPerThreadShare: number;
  }[];
}

export interface Excerpt {
  path: string;
  firstLine: number;
  line: number;
  endLine: number;
  lines: string[];
}
export interface FindingWords {
  method: string;
  place: string;
  verdict: string;
  verdictLabel: string;
  remedies: string;
  unconfirmed: boolean;
  facts: { topic: string; label: string; text: string }[];
  excerpts: Excerpt[];
}
export interface Words {
  summary: string;
  nothingToFix: string;
  together: string;
  alerts: { title: string; lines: string[] }[];
  warnings: string[];
  activities: string[];
  kinds: Record<string, string>;
  findings: FindingWords[];
}

export interface PackedLanes {
  nanos: number;
  lanes: string;
  sites: string[];
}
export interface Stretch {
  fromNanos: number;
  toNanos: number;
}
export interface Timeline {
  recorded: PackedLanes;
  /** By the rank of the finding that is fixed. */
  fixed: Record<string, PackedLanes | undefined>;
  threads: string[];
  timed: Stretch[];
  truncated: boolean;
}

export interface Page {
  report: Report;
  words: Words;
  timeline?: Timeline;
}
