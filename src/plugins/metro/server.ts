// Keeps a running server fresh: when an input changes, each source that read it counts as changed too.
import type { EventEmitter } from 'node:events';
import path from 'node:path';
import { InputWatcher } from '../../inputs/watcher.js';
import { ModuleWatcher } from '../../project/modules/index.js';
import type { Limits } from '../../support/options.js';
import type { TransformResult } from './protocol.js';

interface Bundler {
  getWatcher(): EventEmitter;
  transformFile(...args: unknown[]): Promise<TransformResult>;
  end(): Promise<void>;
}

/** What we use of Metro's server. */
export interface Server {
  getBundler(): { getBundler(): Bundler };
}

export function keepFresh(server: Server, roots: readonly string[], limits: Limits): void {
  const bundler = server.getBundler().getBundler();
  const { transformFile, end } = bundler;
  const modules = new ModuleWatcher(roots, limits);
  const watcher = new InputWatcher({
    onStale(source) {
      modules.catchUp();
      bundler.getWatcher().emit('change', changeOf(source));
    },
  });
  bundler.transformFile = async (...args) => {
    const result = await transformFile.apply(bundler, args);
    if (!result.idents?.snapshot.length) return result;
    watcher.add(result.idents.source, result.idents.snapshot);
    // The key is made from the file's own text. While it is the same, Metro sends no update.
    return { ...result, unstable_transformResultKey: undefined };
  };
  bundler.end = () => {
    watcher.close();
    modules.close();
    return end.call(bundler);
  };
}

/** Newer versions of Metro read `changes`, and older ones `eventsQueue`. */
function changeOf(filePath: string): object {
  const metadata = { type: 'f', isSymlink: false, modifiedTime: Date.now() };
  return {
    rootDir: path.dirname(filePath),
    changes: {
      addedDirectories: [],
      removedDirectories: [],
      addedFiles: [],
      removedFiles: [],
      modifiedFiles: [[path.basename(filePath), metadata]],
    },
    eventsQueue: [{ type: 'change', filePath, metadata }],
  };
}
