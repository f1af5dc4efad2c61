// The loops of this folder name their numbers by enums, which the bundler writes in line. A constant would become a variable.

/** The bytes of JSON's syntax. */
export enum Byte {
  Space = 0x20,
  Quote = 0x22,
  Comma = 0x2c,
  Minus = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  OpenArray = 0x5b,
  Backslash = 0x5c,
  CloseArray = 0x5d,
  LetterE = 0x65,
  LetterU = 0x75,
  OpenObject = 0x7b,
  CloseObject = 0x7d,
  LastASCII = 0x7f,
}

/** The literals' first four bytes, as little-endian words. */
export enum Word {
  Null = 0x6c6c756e,
  True = 0x65757274,
  Fals = 0x736c6166,
}

/** Offsets in the buffer that a value is written to. */
export enum Offset {
  /** The most that is written. Memory is spent only on the part that has been used. */
  Room = 1 << 22,
  /** What a writer gives in place of the end of its text. It is past the room, so one comparison finds both. */
  Refused = 2 * Room,
}
