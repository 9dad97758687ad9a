// The examples of docs/case.md, which are about run time.
const { cases, isCase, splitWords, toCase } = require('idents.macro/case');

test('the calls give what the page says', () => {
  const acronyms = ['URL', 'IPv4', 'ID', 'OAuth'];
  expect(toCase('XMLHttpRequest', 'snake')).toEqual('xml_http_request');
  expect(toCase('_parse_url', 'camel', { keep: '_', acronyms: ['URL'] })).toEqual('_parseURL');
  expect(splitWords('XMLHttpRequest')).toEqual(['XML', 'Http', 'Request']);
  expect(isCase('first_name', 'snake')).toEqual(true);
  expect(cases.kebab).toEqual({ pattern: 'lowercase', delimiter: '-', boundaries: [{ delimiter: '-' }] });
  expect(toCase('appRootDir', { pattern: 'lowercase', delimiter: '.' })).toEqual('app.root.dir');
  expect(toCase('appRootDir', { ...cases.train, delimiter: '::' })).toEqual('App::Root::Dir');
  expect(toCase('appRootDir', { pattern: (words) => words.map((word) => word[0]), delimiter: '' })).toEqual(
    'aRD',
  );
  expect(toCase('version2Update', 'snake')).toEqual('version2_update');
  expect(toCase('version2Update', 'snake', { splitDigits: true })).toEqual('version_2_update');
  expect(toCase('version2Update', 'snake', { rules: 'convert_case', splitDigits: false })).toEqual(
    'version2_update',
  );
  expect(toCase('ioStream-v2', 'snake', { from: 'kebab' })).toEqual('iostream_v2');
  expect(toCase('app.rootDir', 'train', { boundaries: [{ delimiter: '.' }] })).toEqual('App-Rootdir');
  expect(toCase('_private_field$', 'camel')).toEqual('privateField');
  expect(toCase('_private_field$', 'camel', { keep: '_$' })).toEqual('_privateField$');
  expect(toCase('parse_url', 'camel', { acronyms })).toEqual('parseURL');
  expect(toCase('url_parser', 'camel', { acronyms })).toEqual('urlParser');
  expect(toCase('IPv4Address', 'snake', { acronyms })).toEqual('ipv4_address');
  expect(toCase('oauth2_token', 'pascal', { acronyms })).toEqual('OAuth2Token');
  expect(toCase('listURLs', 'snake', { acronyms })).toEqual('list_urls');
  expect(toCase('getURLID', 'snake', { acronyms })).toEqual('get_url_id');
  expect(toCase('IDLE_GRID', 'pascal', { acronyms })).toEqual('IdleGrid');
});

test.each([
  ['snake', 'read_xml_file'],
  ['constant', 'READ_XML_FILE'],
  ['upperSnake', 'READ_XML_FILE'],
  ['shoutySnake', 'READ_XML_FILE'],
  ['screamingSnake', 'READ_XML_FILE'],
  ['shouty_snake', 'READ_XML_FILE'],
  ['ada', 'Read_Xml_File'],
  ['kebab', 'read-xml-file'],
  ['cobol', 'READ-XML-FILE'],
  ['upperKebab', 'READ-XML-FILE'],
  ['shoutyKebab', 'READ-XML-FILE'],
  ['train', 'Read-Xml-File'],
  ['flat', 'readxmlfile'],
  ['upperFlat', 'READXMLFILE'],
  ['pascal', 'ReadXmlFile'],
  ['upperCamel', 'ReadXmlFile'],
  ['upper_camel', 'ReadXmlFile'],
  ['camel', 'readXmlFile'],
  ['lowerCamel', 'readXmlFile'],
  ['lower_camel', 'readXmlFile'],
  ['title', 'Read Xml File'],
  ['sentence', 'Read xml file'],
  ['lowerWords', 'read xml file'],
  ['upperWords', 'READ XML FILE'],
  ['alternating', 'rEaD xMl FiLe'],
  ['toggle', 'rEAD xML fILE'],
  ['random', 'reAd xmL FILe'],
  ['pseudoRandom', 'ReAd xML fIlE'],
  ['lower', 'readxml_file'],
  ['upper', 'READXML_FILE'],
  ['capitalize', 'ReadXML_file'],
  ['uncapitalize', 'readXML_file'],
  ['pasteSnake', 'read_x_m_l_file'],
  ['pasteCamel', 'ReadXmlFile'],
  ['pasteLowerCamel', 'readXmlFile'],
  ['camelEdge', 'ReadXmlFile'],
])('readXML_file in %s is %s', (name, result) => {
  expect(toCase('readXML_file', name)).toBe(result);
});

test.each([
  ['utf8Text', 'utf8_text', 'utf_8_text'],
  ['H2O', 'h2o', 'h_2_o'],
  ['$app.root', 'app_root', '$app.root'],
  ['my字Name', 'my字_name', 'my字name'],
])('the two rule sets differ on %s', (text, heck, convertCase) => {
  expect(toCase(text, 'snake', { rules: 'heck' })).toBe(heck);
  expect(toCase(text, 'snake', { rules: 'convert_case' })).toBe(convertCase);
});
