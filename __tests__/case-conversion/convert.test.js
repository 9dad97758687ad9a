const { runInNewContext } = require('node:vm');
const { cases, isCase, splitWords, toCase } = require('idents.macro/case');

const convertCase = { rules: 'convert_case' };

describe('cases', () => {
  test.each([
    ['snake', 'read_xml_file'],
    ['constant upperSnake shoutySnake screamingSnake shouty_snake', 'READ_XML_FILE'],
    ['ada', 'Read_Xml_File'],
    ['kebab', 'read-xml-file'],
    ['cobol upperKebab shoutyKebab', 'READ-XML-FILE'],
    ['train', 'Read-Xml-File'],
    ['flat', 'readxmlfile'],
    ['upperFlat', 'READXMLFILE'],
    ['pascal upperCamel upper_camel', 'ReadXmlFile'],
    ['camel lowerCamel lower_camel', 'readXmlFile'],
    ['title', 'Read Xml File'],
    ['sentence', 'Read xml file'],
    ['lowerWords', 'read xml file'],
    ['upperWords', 'READ XML FILE'],
    ['alternating', 'rEaD xMl FiLe'],
    ['toggle', 'rEAD xML fILE'],
    ['lower', 'readxml_file'],
    ['upper', 'READXML_FILE'],
    ['capitalize', 'ReadXML_file'],
    ['pasteSnake', 'read_x_m_l_file'],
    ['pasteCamel', 'ReadXmlFile'],
  ])('%s gives %s', (names, expected) => {
    for (const name of names.split(' ')) {
      expect(toCase('readXML_file', name)).toBe(expected);
      expect(toCase('readXML_file', name, convertCase)).toBe(expected);
      expect(toCase('', name)).toBe('');
    }
  });

  test.each([
    ['URLPath', 'uncapitalize', 'uRLPath'],
    ['𐐨𐐨', 'capitalize', '𐐀𐐨'],
    ['_Tab_Stop', 'pasteSnake', '_tab_stop'],
    ['__Tab__stop_', 'pasteCamel', 'TabStop'],
    ['__Tab__stop_', 'pasteLowerCamel', 'tabStop'],
    ['__Tab__stop_', 'camelEdge', '__Tab_Stop'],
  ])('%s in %s is %s', (text, name, expected) => {
    expect(toCase(text, name)).toBe(expected);
  });

  test('a custom case takes a named pattern, or a function of the words', () => {
    expect(toCase('appRootDir', { pattern: 'uppercase', delimiter: '::' })).toBe('APP::ROOT::DIR');
    expect(toCase('appRootDir', { ...cases.train, delimiter: '.' })).toBe('App.Root.Dir');
    const reversed = { pattern: (words) => words.toReversed().slice(1), delimiter: '/' };
    expect(toCase('_appRootDir', reversed, { keep: '_' })).toBe('_Root/app');
  });

  test('the table describes the word cases, and cannot be changed', () => {
    expect(cases.cobol).toEqual({ pattern: 'uppercase', delimiter: '-', boundaries: [{ delimiter: '-' }] });
    expect(cases.flat.boundaries).toEqual([]);
    expect(Object.keys(cases)).toHaveLength(18);
    const parts = [cases, ...Object.values(cases).flatMap((row) => [row, row.boundaries, ...row.boundaries])];
    expect(parts.filter((part) => !Object.isFrozen(part))).toEqual([]);
  });

  test.each(['random', 'pseudoRandom'])('%s depends on the seed alone', (name) => {
    const text = 'a sentence that is long enough to tell two seeds apart';
    expect(toCase(text, name)).toBe(toCase(text, name, { seed: 0 }));
    const results = [0, 1, 2, -1, 0.5, 2 ** 32, 2 ** 53].map((seed) => toCase(text, name, { seed }));
    expect(new Set(results).size).toBe(results.length);
    expect(new Set(results.map((result) => result.toLowerCase()))).toEqual(new Set([text]));
  });

  test('random capitalises about half of the letters', () => {
    const capitals = toCase('a'.repeat(10_000), 'random').replaceAll('a', '').length;
    expect(capitals).toBeGreaterThan(4800);
    expect(capitals).toBeLessThan(5200);
  });
});

describe('rules', () => {
  test.each([
    ['utf8Text', 'snake', 'utf8_text', 'utf_8_text'],
    ['H2O', 'snake', 'h2o', 'h_2_o'],
    ['MP3File', 'snake', 'mp3_file', 'mp_3_file'],
    ['__a--b  c__', 'snake', 'a_b_c', 'a_b_c'],
    ['$app.Root', 'snake', 'app_root', '$app.root'],
    ['a\tb', 'snake', 'a_b', 'a\tb'],
    ['my字Name', 'snake', 'my字_name', 'my字name'],
    ['cafe\u0301Noir', 'snake', 'cafe_noir', 'cafe\u0301_noir'],
    ['a_\u0301b', 'kebab', 'a-b', 'a_\u0301b'],
    ['großeStraße', 'constant', 'GROSSE_STRASSE', 'GROSSE_STRASSE'],
    ['ΦΩΣ_Σ', 'snake', 'φως_ς', 'φως_σ'],
    ['ΩΣ', 'pascal', 'Ως', 'Ωσ'],
    ['𐐨𐐀𐐨', 'snake', '𐐨_𐐨𐐨', '𐐨_𐐨𐐨'],
    ['a\ud800b', 'snake', 'a_b', 'a\ud800b'],
  ])('%j in %s is %j by heck and %j by convert_case', (text, name, byHeck, byConvertCase) => {
    expect(toCase(text, name)).toBe(byHeck);
    expect(toCase(text, name, { rules: 'heck' })).toBe(byHeck);
    expect(toCase(text, name, convertCase)).toBe(byConvertCase);
  });
});

describe.each(['heck', 'convert_case'])('options, with the rules of %s', (rules) => {
  const dot = { delimiter: '.' };

  test.each([
    ['version2Update', { splitDigits: true }, 'version 2 Update'],
    ['version2Update', { splitDigits: false }, 'version2 Update'],
    ['ioStream-v2.x_y', { from: 'kebab' }, 'ioStream v2.x_y'],
    ['ioStream-v2', { from: 'shoutyKebab', splitDigits: true }, 'ioStream v 2'],
    ['utf8IOStream_Two', { from: 'camel', splitDigits: false }, 'utf8 IO Stream_Two'],
    ['oneTwo_three', { from: 'flat' }, 'oneTwo_three'],
    ['aB::c:d', { from: { pattern: 'lowercase', delimiter: '::' } }, 'aB c:d'],
    ['aB.c', { from: { pattern: 'camel', delimiter: '.', boundaries: ['lowerUpper'] } }, 'a B.c'],
    ['aB-c.d', { from: 'kebab', boundaries: [dot] }, 'aB c d'],
    ['aB_c', { boundaries: [] }, 'aB_c'],
    ['aB1c2D', { boundaries: ['lowerUpper'] }, 'a B1c2D'],
    ['aIOStream', { boundaries: ['acronym'] }, 'aIO Stream'],
    ['a1A1a', { boundaries: ['lowerDigit'] }, 'a 1A1a'],
    ['a1A1a', { boundaries: ['digitUpper'] }, 'a1 A1a'],
    ['a1A1a', { boundaries: ['upperDigit'] }, 'a1A 1a'],
    ['a1A1a', { boundaries: ['digitLower'], splitDigits: false }, 'a1A1 a'],
    ['ABcd', { boundaries: ['upperLower'] }, 'AB cd'],
    ['a->b-c', { boundaries: [{ delimiter: '-' }, { delimiter: '->' }] }, 'a b c'],
    ['axB', { boundaries: ['lowerUpper', { delimiter: 'x' }] }, 'a B'],
    ['é😀è', { boundaries: [{ delimiter: '😀' }] }, 'é è'],
    ['$_a_b$', { keep: '_$' }, 'a b'],
    ['getIPv4Address', { acronyms: ['IPv4'] }, 'get IPv4 Address'],
    ['ipv4_address', { acronyms: ['IPv4'], splitDigits: true }, 'ipv4 address'],
    ['toURLIPv4', { acronyms: ['URL', 'IPv4'] }, 'to URL IPv4'],
    ['XMLHTTPServer', { acronyms: ['XML', 'HTTP', 'HTTPS'] }, 'XML HTTP Server'],
    ['listURLsByID', { acronyms: ['URL', 'ID'] }, 'list URLs By ID'],
    ['OAuth2Token', { acronyms: ['OAuth'], splitDigits: false }, 'OAuth2 Token'],
    ['OAuth2Token', { acronyms: ['OAuth'], splitDigits: true }, 'OAuth 2 Token'],
    ['IDLE_GRID', { acronyms: ['ID'] }, 'IDLE GRID'],
    ['useTCP/IPStack', { acronyms: ['TCP/IP'] }, 'use TCP/IP Stack'],
  ])('%s with %j has the words %s', (text, options, words) => {
    expect(splitWords(text, { rules, ...options })).toEqual(words.split(' '));
  });

  test.each([
    ['_private_field', 'camel', { keep: '_$' }, '_privateField'],
    ['$$userName__', 'kebab', { keep: '_$' }, '$$user-name__'],
    ['___', 'pascal', { keep: '_' }, '___'],
    ['_name', 'capitalize', { keep: '_' }, '_Name'],
    ['😀a_b😁', 'pascal', { keep: '😀😁' }, '😀AB😁'],
    ['parse_url', 'camel', { acronyms: ['URL'] }, 'parseURL'],
    ['url_parser', 'camel', { acronyms: ['URL'] }, 'urlParser'],
    ['parse_url_text', 'sentence', { acronyms: ['URL'] }, 'Parse URL text'],
    ['IPv4Address', 'snake', { acronyms: ['IPv4'] }, 'ipv4_address'],
    ['IPV4_ADDRESS', 'train', { acronyms: ['IPv4'] }, 'IPv4-Address'],
    ['listURLs', 'pascal', { acronyms: ['URL'] }, 'ListURLs'],
    ['https_curl', 'pascal', { acronyms: ['HTTP', 'URL'] }, 'HttpsCurl'],
    ['_oauth2-url', 'pascal', { acronyms: ['OAuth', 'URL'], keep: '_', from: 'kebab' }, '_OAuth2URL'],
  ])('%s in %s with %j is %s', (text, name, options, expected) => {
    expect(toCase(text, name, { rules, ...options })).toBe(expected);
  });
});

test('from: camel splits at digits only where the rules do', () => {
  expect(toCase('utf8Text', 'snake', { from: 'camel' })).toBe('utf8_text');
  expect(toCase('utf8Text', 'snake', { from: 'camel', ...convertCase })).toBe('utf_8_text');
});

test('an option that is undefined is absent', () => {
  expect(toCase('a1B', 'snake', { rules: undefined, from: undefined, keep: undefined })).toBe('a1_b');
});

test('arguments may be frozen, and come from another realm', () => {
  const [to, options] = runInNewContext(`[
    { pattern: (words) => [...words], delimiter: '+' },
    { acronyms: Object.freeze(['ID', 'IPv4']), boundaries: Object.freeze(['lowerUpper', { delimiter: '.' }]) },
  ].map(Object.freeze)`);
  expect(toCase('myIPv4.host', to, options)).toBe('my+IPv4+host');
});

test.each([
  ['first_name', 'snake', undefined, true],
  ['first__name', 'snake', undefined, false],
  ['_first', 'snake', undefined, false],
  ['_first', 'snake', { keep: '_' }, true],
  ['parseURL', 'camel', undefined, false],
  ['parseURL', 'camel', { acronyms: ['URL'] }, true],
])('isCase(%j, %j, %j) is %j', (text, name, options, expected) => {
  expect(isCase(text, name, options)).toBe(expected);
});
