/** The theme follows the system's until the button is pressed. */
export function attachThemeButton(button: HTMLElement): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = (dark: boolean): void => {
    document.documentElement.style.colorScheme = dark ? "dark" : "light";
    button.ariaPressed = String(dark);
  };
  apply(system.matches);
  system.addEventListener("change", () => apply(system.matches));
  button.addEventListener("click", () => apply(button.ariaPressed !== "true"));
}
