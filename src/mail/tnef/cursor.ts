/** Reads little-endian data from front to back, and throws instead of running past its end. */
export class Cursor {
  private unread: Buffer;

  constructor(bytes: Buffer) {
    this.unread = bytes;
  }

  get rest(): Buffer {
    return this.unread;
  }

  take(length: number): Buffer {
    if (length > this.unread.length) throw new Error('it is cut short');
    const taken = this.unread.subarray(0, length);
    this.unread = this.unread.subarray(length);
    return taken;
  }

  /** Also passes the padding up to a multiple of four bytes. */
  takePadded(length: number): Buffer {
    const taken = this.take(length);
    this.unread = this.unread.subarray(-length & 3);
    return taken;
  }

  uint(bytes: 1 | 2 | 4): number {
    return this.take(bytes).readUIntLE(0, bytes);
  }
}
