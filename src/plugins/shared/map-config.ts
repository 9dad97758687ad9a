/** Applies `change` to a configuration that is an object, a promise of one, or a function that gives either. */
export function mapConfig<Config>(config: unknown, change: (config: Config) => Config): unknown {
  if (typeof config === 'function') return (...args: unknown[]) => mapConfig(config(...args), change);
  if (config instanceof Promise) return config.then((settled) => mapConfig(settled, change));
  return change((config ?? {}) as Config);
}
