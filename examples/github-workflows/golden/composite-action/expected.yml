name: Set up
description: The JDK that every job needs

runs:
  using: composite
  steps:
    - uses: actions/setup-java@v4
      with:
        distribution: 'temurin' # as in production
        java-version: 17
