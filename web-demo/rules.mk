.PHONY: demo playground

playground: dist web-demo/node_modules/.installed
	node web-demo/build.mjs

demo: dist web-demo/node_modules/.installed
	node web-demo/build.mjs --serve
