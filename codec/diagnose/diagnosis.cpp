#include "diagnose/diagnosis.h"

#include "diagnose/notes.h"

namespace texscope {

Analysis diagnose(const Document& document, Progress& progress) {
    Analysis analysis = analyze(document, progress);
    for (Finding& note : notesOn(document, progress))
        analysis.findings.push_back(std::move(note));
    return analysis;
}

} // namespace texscope
