#!/usr/bin/env node
import { launch } from '../wiring/launch';

launch(require.resolve('./main'), process.argv.includes('check') ? 'check' : 'migrate');
