name: proofsweep
description: Report proof holes and other findings in Rust and Verus sources
inputs:
  args:
    description: Further words for `proofsweep review`, split at white space
    default: ""
  sarif-file:
    description: Write SARIF to this file instead of annotating the run
    default: ""
  working-directory:
    description: The folder to review
    default: .
runs:
  using: composite
  steps:
    - name: Build proofsweep
      shell: bash
      working-directory: ${{ github.action_path }}
      run: npm ci --ignore-scripts && npm run build
    # Inputs reach the script as variables, so that no input is run as shell code.
    - name: Review
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        REVIEW_ARGS: ${{ inputs.args }}
        SARIF_FILE: ${{ inputs.sarif-file }}
      run: |
        set -f
        output=(--format github)
        if [ -n "$SARIF_FILE" ]; then output=(--format sarif "--output=$SARIF_FILE"); fi
        node "$GITHUB_ACTION_PATH/bin/proofsweep.js" review "${output[@]}" $REVIEW_ARGS
