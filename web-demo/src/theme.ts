import { recall, remember } from "./storage.js";

/** Follows the system's theme until the person chooses one. */
export function bindThemeSwitch(toggle: HTMLElement): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = recall("localStorage", "theme");
  const isDark = () => (chosen ? chosen === "dark" : system.matches);
  const apply = () => {
    document.documentElement.style.colorScheme = chosen ?? "";
    toggle.ariaPressed = String(isDark());
  };
  toggle.onclick = () => {
    chosen = isDark() ? "light" : "dark";
    remember("localStorage", "theme", chosen);
    apply();
  };
  system.onchange = apply;
  apply();
}
