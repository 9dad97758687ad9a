import { each } from 'idents.macro';
import { About, Home } from 'views';

const ROUTES = [
  { name: 'home', view: Home },
  { name: 'about', view: About },
];

each.export(ROUTES.slice(0, 1), ({ name, view }) => {
  const $name$Route = mount(view);
});
