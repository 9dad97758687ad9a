import { createElement, type FunctionComponent, type SVGProps } from 'react';

export interface IconProps extends SVGProps<SVGSVGElement> {
  /** The width and the height, 24 by default. */
  size?: number | string;
}

export type Icon = FunctionComponent<IconProps>;

/** An element of a drawing: its tag, and its attributes. */
export type Shape = [tag: string, attributes: Record<string, string>];

const PEN = {
  fill: 'none',
  stroke: 'currentColor',
  strokeWidth: 1.75,
  strokeLinecap: 'round',
  strokeLinejoin: 'round',
};

export function createIcon(name: string, shapes: Shape[]): Icon {
  const children = shapes.map(([tag, attributes], key) => createElement(tag, { key, ...attributes }));
  const Icon: Icon = ({ size = 24, ...props }) =>
    createElement('svg', { viewBox: '0 0 24 24', width: size, height: size, ...PEN, ...props }, children);
  Icon.displayName = name;
  return Icon;
}
