# The VS Code extension. Needs Node 20 or later.
EXTENSION := vscode-extension
VSIX := dist/grammarlang.vsix
NPM := npm --prefix $(EXTENSION)
NODE_MODULES := $(EXTENSION)/node_modules/.installed
CODE_SERVER := .cache/code-server/installed

.PHONY: vsix lint-extension test-extension test-vscode screenshots browser

vsix: $(NODE_MODULES) | $(BIN)/python
	$(EXTENSION)/scripts/bundle-server.sh $(BIN)/python
	$(NPM) run --silent build
	mkdir -p dist
	$(NPM) run --silent package -- --out ../$(VSIX)

lint-extension: $(NODE_MODULES)
	$(NPM) run --silent lint

test-extension: $(NODE_MODULES)
	$(NPM) run --silent test

test-vscode: vsix browser $(CODE_SERVER)
	$(NPM) run --silent test-editor

screenshots: vsix browser $(CODE_SERVER)
	$(NPM) run --silent screenshots

$(NODE_MODULES): $(EXTENSION)/package-lock.json
	@command -v npm >/dev/null || { echo "The extension needs Node 20 or later, with npm."; exit 1; }
	$(NPM) ci --ignore-scripts --no-audit --no-fund --loglevel=error
	touch $@

$(CODE_SERVER): $(EXTENSION)/scripts/install-code-server.sh | $(BIN)/python browser
	$< $(BIN)/python $(@D)
	touch $@

# The compiler is for two native modules of code-server.
browser:
	@command -v chromium >/dev/null && command -v g++ >/dev/null || { \
	  apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
	    --no-install-recommends chromium g++ fonts-dejavu-core fonts-liberation; }
