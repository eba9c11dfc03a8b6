/** The dependency graph as plain data, for reports. */
export interface GraphOverview {
  classes: {
    id: string;
    name: string;
    file: string;
    line: number;
    /** Its own dependencies, over every injection style. */
    dependencies: number;
    inCycle: boolean;
  }[];
  edges: { from: string; to: string; member: string; inCycle: boolean }[];
}
