const MAX_REMEMBERED_ROUTES = 4096;

/** What a sender's routes have shown beyond doubt. */
export class LabelHabits {
  setsBottomBit = false;
  clearsBottomBit = false;
  sendsStacks = false;
}

/** How one sender has written its labels so far. */
export class LabelHistory {
  readonly announcing = new LabelHabits();
  readonly withdrawing = new LabelHabits();
  /** The number of labels that was read in each announcement that parses both ways. */
  private readonly depths = new Map<string, number>();

  remember(route: string, depth: number): void {
    if (this.depths.size < MAX_REMEMBERED_ROUTES || this.depths.has(route)) this.depths.set(route, depth);
  }

  announcedDepth(route: string): number | undefined {
    return this.depths.get(route);
  }
}
