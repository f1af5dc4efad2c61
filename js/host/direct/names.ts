// The names of members, remembered by their bytes. V8 must look a new string up in its own table before it can be a key,
// and that costs more than all the rest of adding a member.

/** A name's address and length in the module's memory, and a hash of it, such as the tape has. */
export interface Names<Name = string> {
  /** Tells whether a hash has not been asked about of late. */
  _isNew(hash: number): boolean;
  _find(memory: DataView, start: number, length: number, hash: number): Name | undefined;
  _remember(memory: DataView, start: number, length: number, hash: number, name: Name): void;
}

enum Slot {
  Bits = 11,
  /** A slot's words: the name's length, and then its bytes. */
  Words = 16,
  LongestName = 4 * (Words - 1) - 1,
}

/** The hash only picks a pair of slots, and the bytes decide. A third name for one pair takes the place of the older. */
export function createNames<Name = string>(): Names<Name> {
  const names = new Array<Name | undefined>(1 << Slot.Bits).fill(undefined);
  const asked = new Int32Array(128);
  const words = new Int32Array(Slot.Words << Slot.Bits);

  /** The bytes after the last whole word. Padding follows every text, so a word may be read there. */
  const tail = (memory: DataView, at: number, length: number) =>
    memory.getInt32(at, true) & ((1 << (8 * (length & 3))) - 1);

  return {
    _isNew(hash) {
      const slot = (hash >>> 0) % asked.length;
      if (asked[slot] === (hash | 0)) return false;
      asked[slot] = hash;
      return true;
    },
    _find(memory, start, length, hash) {
      const first = hash >>> (32 - Slot.Bits);
      for (let slot = first; ; slot ^= 1) {
        let word = slot * Slot.Words;
        if (words[word++] === length) {
          let at = start;
          const end = start + (length & ~3);
          for (; at < end && words[word] === memory.getInt32(at, true); at += 4) word++;
          if (at === end && words[word] === tail(memory, at, length)) return names[slot];
        }
        if (slot !== first) return undefined;
      }
    },
    _remember(memory, start, length, hash, name) {
      if (length > Slot.LongestName) return;
      const slot = hash >>> (32 - Slot.Bits);
      let word = slot * Slot.Words;
      if (names[slot] !== undefined) {
        names[slot ^ 1] = names[slot];
        words.copyWithin((slot ^ 1) * Slot.Words, word, word + Slot.Words);
      }
      words[word++] = length;
      let at = start;
      for (const end = start + (length & ~3); at < end; at += 4) words[word++] = memory.getInt32(at, true);
      words[word] = tail(memory, at, length);
      names[slot] = name;
    },
  };
}
