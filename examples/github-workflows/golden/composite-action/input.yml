name: Set up
description: The JDK that every job needs

runs:
  using: composite
  steps:
    - uses: actions/setup-java@v3
      with:
        distribution: 'adopt' # as in production
        java-version: 17
