module.exports = (file, api) => void api.j.withParser(file.path.endsWith('x') ? 'tsx' : 'ts')(file.source);
