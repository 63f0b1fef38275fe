name: Release
on:
    push:
        tags: ["v*"]

jobs:
    publish:
        runs-on: "ubuntu-24.04"
        steps:
        -   uses: actions/checkout@v4
            with: { fetch-depth: 0 }
        -   id: tag
            run: echo "::set-output name=tag::${GITHUB_REF_NAME}"
        -   uses: codecov/codecov-action@v5
            with: { plugins: pycoverage, flags: release }
        -   uses: actions/upload-artifact@v3
            with:
                path: dist/
