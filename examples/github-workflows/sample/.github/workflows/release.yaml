name: Release
on:
    push:
        tags: ["v*"]

jobs:
    publish:
        runs-on: "ubuntu-20.04"
        steps:
        -   uses: actions/checkout@v3
            with: { fetch-depth: 0 }
        -   id: tag
            run: echo "::set-output name=tag::${GITHUB_REF_NAME}"
        -   uses: codecov/codecov-action@v4
            with: { plugin: pycoverage, flags: release }
        -   uses: actions/upload-artifact@v3
            with:
                path: dist/
