export const lineHeight = 19;
export const blockLines = 60;

/** Where a log's blocks of lines lie. It is virtual by blocks, since keeping a position for each of 200,000 lines stalls the window. */
export class BlockLayout {
  /** Known only for blocks that have been on show. */
  private readonly addedByWrapping = new Map<number, number>();

  measure(block: number, lineCount: number, height: number): void {
    this.addedByWrapping.set(block, height - lineCount * lineHeight);
  }

  /** The height of the blocks from `first` up to, but not including, `end`. */
  heightOf(first: number, end: number, totalLines: number): number {
    let height = Math.max(0, Math.min(end * blockLines, totalLines) - first * blockLines) * lineHeight;
    for (const [block, added] of this.addedByWrapping) if (block >= first && block < end) height += added;
    return height;
  }

  blockAt(offset: number): number {
    let bottom = 0;
    for (let block = 0; ; block++) {
      bottom += blockLines * lineHeight + (this.addedByWrapping.get(block) ?? 0);
      if (bottom > offset) return block;
    }
  }
}
