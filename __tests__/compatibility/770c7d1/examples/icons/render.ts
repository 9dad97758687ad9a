export interface IconOptions {
  /** The width and the height in pixels, 16 by default. */
  size?: number;
}

export function render(shapes: string, { size = 16 }: IconOptions = {}): string {
  return `<svg viewBox="0 0 16 16" width="${size}" height="${size}">${shapes}</svg>`;
}
