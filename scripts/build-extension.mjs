// Packs the VS Code extension. A .vsix is a zip file with two manifests, which takes milliseconds to make by hand.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { zipSync } from 'fflate';

const SOURCE = 'src/editor/vscode';

/** Its paths start from the root of the repository. */
export async function buildExtension() {
  const read = (file) => JSON.parse(readFileSync(file, 'utf8'));
  const manifest = { ...read(`${SOURCE}/manifest.json`), version: read('package.json').version };
  const [{ name }] = manifest.contributes.typescriptServerPlugins;
  const files = {
    '[Content_Types].xml': CONTENT_TYPES,
    'extension.vsixmanifest': packageManifestOf(manifest),
    'extension/package.json': JSON.stringify(manifest, null, 2),
    'extension/LICENSE.txt': readFileSync('LICENSE'),
    'extension/extension.js': await bundle('extension'),
    // tsserver takes a plugin only from a folder in node_modules.
    [`extension/node_modules/${name}/index.js`]: await bundle('loader'),
  };
  const entries = Object.entries(files).map(([file, content]) => [file, Buffer.from(content)]);
  // A fixed time gives the same bytes in each build.
  writeFileSync('dist/idents.vsix', zipSync(Object.fromEntries(entries), { mtime: new Date(2000, 0) }));
  for (const name of readdirSync(`dist/${SOURCE}`))
    if (name !== 'requests.js') rmSync(`dist/${SOURCE}/${name}`);
}

async function bundle(name) {
  const { outputFiles } = await build({
    entryPoints: [`dist/${SOURCE}/${name}.js`],
    bundle: true,
    external: ['vscode'],
    platform: 'node',
    write: false,
  });
  return outputFiles[0].text;
}

const CONTENT_TYPES = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`;

const packageManifestOf = ({ name, version, publisher, displayName, description }) =>
  `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${displayName}</DisplayName>
    <Description>${description}</Description>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>
`;
