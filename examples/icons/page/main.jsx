import { lazy, Suspense, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { toCase } from 'idents.macro/case';
import IconKite from '../src/icons/kite.js';
import { loaders } from '../src/lazy.js';

const ICONS = Object.entries(loaders).map(([name, load]) => ({ name, Icon: lazy(load) }));

function Gallery() {
  const [query, setQuery] = useState('');
  const [chosen, setChosen] = useState('kite');
  const shown = ICONS.filter(({ name }) => name.includes(query.trim().toLowerCase()));
  return (
    <main>
      <h1>
        <IconKite size={36} aria-hidden /> Pocket icons
      </h1>
      <p>
        {ICONS.length} drawings, one module each, from one template. Put another file in <code>svg/</code>,
        and it appears here.
      </p>
      <input
        type="search"
        placeholder="Search"
        aria-label="Search"
        value={query}
        onChange={(event) => setQuery(event.target.value)}
      />
      <pre>{`import Icon${toCase(chosen, 'pascal')} from 'pocket-icons/icons/${chosen}';`}</pre>
      <ul>
        {shown.map(({ name, Icon }) => (
          <li key={name}>
            <button aria-pressed={name === chosen} onClick={() => setChosen(name)}>
              <Suspense fallback={<span className="waiting" />}>
                <Icon size={40} aria-hidden />
              </Suspense>
              {name}
            </button>
          </li>
        ))}
      </ul>
      {shown.length === 0 && <p>No icon has “{query}” in its name.</p>}
    </main>
  );
}

createRoot(document.getElementById('root')).render(<Gallery />);
