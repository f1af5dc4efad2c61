import { byId } from "./dom.js";
import type { Settings } from "./workspace.js";

const dialect = byId<HTMLSelectElement>("dialect");
const switches = [...byId("options").querySelectorAll("input")];

export function readSettings(): Settings {
  return { dialect: dialect.value, ...Object.fromEntries(switches.map((box) => [box.name, box.checked])) } as Settings;
}

export function showSettings(settings: Settings): void {
  dialect.value = settings.dialect;
  for (const box of switches) box.checked = settings[box.name as keyof Settings] === true;
}

export function onSettingsChange(listener: () => void): void {
  for (const control of [dialect, ...switches]) control.onchange = listener;
}
