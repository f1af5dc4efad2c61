// Browsers may refuse storage or run out of it. The playground then works as before, and only forgets.

type Area = "localStorage" | "sessionStorage";

export function remember(area: Area, key: string, value: string): void {
  try {
    window[area].removeItem(`wasmschema.${key}`);
    window[area].setItem(`wasmschema.${key}`, value);
  } catch {}
}

export function recall(area: Area, key: string): string | null {
  try {
    return window[area].getItem(`wasmschema.${key}`);
  } catch {
    return null;
  }
}
