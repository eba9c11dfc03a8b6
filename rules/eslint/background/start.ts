import { launch } from '../../../wiring/launch';

launch(require.resolve('./checker'), 'lint');
