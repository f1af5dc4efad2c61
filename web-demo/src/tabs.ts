const tabsOf = (list: HTMLElement) => [...list.children] as HTMLElement[];

/** Reports the tab that a click or an arrow key chooses. */
export function onTabChosen(list: HTMLElement, choose: (index: number) => void): void {
  list.onclick = ({ target }) => {
    const index = tabsOf(list).findIndex((tab) => tab.contains(target as Node));
    if (index >= 0) choose(index);
  };
  list.onkeydown = (event) => {
    const { length } = list.children;
    const at = tabsOf(list).indexOf(event.target as HTMLElement);
    const next = { ArrowLeft: at + length - 1, ArrowRight: at + 1, Home: 0, End: length - 1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    choose(next % length);
    tabsOf(list)[next % length]?.focus();
  };
}

export function markChosen(list: HTMLElement, chosen: number): void {
  for (const [index, tab] of tabsOf(list).entries()) {
    tab.ariaSelected = String(index === chosen);
    tab.tabIndex = index === chosen ? 0 : -1;
  }
}
