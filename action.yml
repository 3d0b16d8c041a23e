name: proofsweep
description: Report proof holes in Rust and Verus sources, or what a pull request newly trusts
inputs:
  args:
    description: Further words for the command, split at white space
    default: ""
  base:
    description: Run `proofsweep diff` against this revision in place of `review`, and write the result to the job summary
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
        BASE: ${{ inputs.base }}
        SARIF_FILE: ${{ inputs.sarif-file }}
      run: |
        set -f
        output=(--format github)
        if [ -n "$SARIF_FILE" ]; then output=(--format sarif "--output=$SARIF_FILE"); fi
        command=(node "$GITHUB_ACTION_PATH/bin/proofsweep.js")
        if [ -n "$BASE" ]; then
          command+=(diff "--base=$BASE")
          # The run below repeats this one's errors and exit status.
          "${command[@]}" --format markdown $REVIEW_ARGS >> "$GITHUB_STEP_SUMMARY" 2> /dev/null || true
        else
          command+=(review)
        fi
        "${command[@]}" "${output[@]}" $REVIEW_ARGS
